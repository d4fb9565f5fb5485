ALTER TYPE track_details ADD IF NOT EXISTS artists frozen<list<text>>;
ALTER TYPE track_details ADD IF NOT EXISTS album_artist text;
ALTER TYPE track_details ADD IF NOT EXISTS year int;
ALTER TYPE track_details ADD IF NOT EXISTS disc_number int;
ALTER TYPE track_details ADD IF NOT EXISTS track_number int;
ALTER TYPE track_details ADD IF NOT EXISTS cover text;

ALTER TABLE playlist_tracks ADD IF NOT EXISTS (
  artists frozen<list<text>>,
  album_artist text,
  year int,
  disc_number int,
  track_number int,
  cover text
);

-- "Already there" compares songs, which an index of ids cannot.
DROP INDEX IF EXISTS playlist_tracks_by_track;

-- The rules by which a catalogue's keys were made. Null stands for 1.
ALTER TABLE catalog_builds ADD IF NOT EXISTS layout int;

ALTER TABLE catalogs ADD IF NOT EXISTS album_count int;

-- How many tracks spell the genre each way (JSON).
ALTER TABLE genres ADD IF NOT EXISTS spellings text;

CREATE TABLE IF NOT EXISTS track_by_album (
  catalog_id uuid,
  bucket int,
  album_id text,
  position_key text,
  track_id uuid,
  details frozen<track_details>,
  PRIMARY KEY ((catalog_id, bucket), album_id, position_key, track_id)
);

-- Each album (JSON) under each of its artists, and under the artist id '*', which lists all albums.
CREATE TABLE IF NOT EXISTS albums_by_artist (
  catalog_id uuid,
  bucket int,
  artist_id text,
  sort_key text,
  album_id text,
  listing text,
  PRIMARY KEY ((catalog_id, bucket), artist_id, sort_key, album_id)
);
