-- `username` is the Discord user id. `registration` tells whose insert applied, after a timeout.
CREATE TABLE IF NOT EXISTS users (
  username text PRIMARY KEY,
  registration timeuuid,
  playlist_names set<text>
);

-- `shares` maps a server to `view` or `edit`. `owner_name` tells shared playlists apart in suggestions.
CREATE TABLE IF NOT EXISTS playlists (
  username text,
  playlist_id timeuuid,
  name text,
  owner_name text,
  shares frozen<map<text, text>>,
  editors frozen<set<text>>,
  PRIMARY KEY (username, playlist_id)
);

-- Lets buttons, choices and undo records name a playlist without naming its owner.
CREATE TABLE IF NOT EXISTS playlist_owners (
  playlist_id timeuuid PRIMARY KEY,
  username text
);

CREATE TABLE IF NOT EXISTS playlist_tracks (
  username text,
  playlist_id timeuuid,
  sequence_no timeuuid,
  position text,
  added_by text,
  track_id uuid,
  artist text,
  track text,
  album text,
  genres frozen<list<text>>,
  track_length_in_seconds int,
  music_file text,
  PRIMARY KEY ((username, playlist_id), sequence_no)
);

CREATE INDEX IF NOT EXISTS playlist_tracks_by_track ON playlist_tracks (track_id) USING 'sai';

-- A member's undo history. What each change resolved to is in `blobs`.
CREATE TABLE IF NOT EXISTS playlist_changes (
  username text,
  change_id timeuuid,
  kind text,
  track_id uuid,
  undoes timeuuid,
  PRIMARY KEY (username, change_id)
) WITH CLUSTERING ORDER BY (change_id DESC);

CREATE TABLE IF NOT EXISTS last_playlists (
  username text PRIMARY KEY,
  playlist_id timeuuid
);

-- Points at each place outside a member's own partitions that holds their id.
CREATE TABLE IF NOT EXISTS member_traces (
  username text,
  kind text,
  reference text,
  left_at timestamp,
  PRIMARY KEY (username, kind, reference)
);
