ALTER TYPE track_details ADD IF NOT EXISTS audio text;

ALTER TABLE playlist_tracks ADD IF NOT EXISTS audio text;

CREATE TABLE IF NOT EXISTS player_queues (
  guild_id text,
  part text,
  content blob,
  PRIMARY KEY (guild_id, part)
);
