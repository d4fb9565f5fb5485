-- Members' audio files. `edit` (JSON) is the catalogue's track before and after the file was put into it.
CREATE TABLE IF NOT EXISTS uploads (
  guild_id text,
  upload_id timeuuid,
  uploaded_by text,
  digest text,
  bytes bigint,
  edit text,
  PRIMARY KEY (guild_id, upload_id)
) WITH CLUSTERING ORDER BY (upload_id DESC);

-- `kind` is `audio` or `cover`. Both are compressed already.
CREATE TABLE IF NOT EXISTS upload_parts (
  upload_id timeuuid,
  kind text,
  part int,
  data blob,
  PRIMARY KEY (upload_id, kind, part)
) WITH compression = {'enabled': false};

ALTER TABLE guilds ADD IF NOT EXISTS uploaders text;

-- `station` is JSON. A station that was removed waits for an undo until it expires.
CREATE TABLE IF NOT EXISTS stations (
  guild_id text,
  station_id timeuuid,
  station text,
  is_removed boolean,
  PRIMARY KEY (guild_id, station_id)
);

-- The tracks without audio that members asked for (JSON), overwritten whole.
CREATE TABLE IF NOT EXISTS wanted_tracks (
  guild_id text PRIMARY KEY,
  tracks text
);
