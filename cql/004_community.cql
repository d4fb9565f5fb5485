-- Playlists open to an audience: a server, or one invited member. Access is decided by `playlists`.
CREATE TABLE IF NOT EXISTS shared_playlists (
  audience text,
  playlist_id timeuuid,
  username text,
  owner_name text,
  name text,
  access text,
  PRIMARY KEY (audience, playlist_id)
);

CREATE TABLE IF NOT EXISTS stars (
  guild_id text,
  day int,
  username text,
  track_id uuid,
  starred_at timestamp,
  PRIMARY KEY ((guild_id, day), username, track_id)
);

-- A member's last toggle of each track, which is what stops a repeat.
CREATE TABLE IF NOT EXISTS stars_by_member (
  username text,
  guild_id text,
  track_id uuid,
  toggle_id timeuuid,
  day int,
  starred boolean,
  PRIMARY KEY (username, guild_id, track_id)
);

CREATE TABLE IF NOT EXISTS statistics (
  guild_id text,
  counter_name text,
  counter_value counter,
  PRIMARY KEY (guild_id, counter_name)
);

CREATE TABLE IF NOT EXISTS guilds (
  guild_id text PRIMARY KEY,
  curator_role text,
  application_id text,
  removed_at timestamp
);

-- Erasures under way, so that one cut short is finished.
CREATE TABLE IF NOT EXISTS erasures (
  username text PRIMARY KEY
);
