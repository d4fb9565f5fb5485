CREATE TABLE IF NOT EXISTS playlist_stamps (
  playlist_id timeuuid,
  process uuid,
  stamp bigint,
  PRIMARY KEY (playlist_id, process)
);
