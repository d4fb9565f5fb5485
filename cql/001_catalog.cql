-- Which catalogue a server uses now, its totals, and the change being written, if any (JSON).
CREATE TABLE IF NOT EXISTS catalogs (
  guild_id text PRIMARY KEY,
  catalog_id uuid,
  version bigint,
  track_count int,
  artist_count int,
  genre_count int,
  pending_change text
);

-- Every catalogue that has rows, so that the sweep finds those no longer used.
CREATE TABLE IF NOT EXISTS catalog_builds (
  catalog_id uuid PRIMARY KEY,
  guild_id text
);

-- Finished changes (JSON): for undo, for the search index, and to count tombstones.
CREATE TABLE IF NOT EXISTS catalog_changes (
  guild_id text,
  version bigint,
  change text,
  PRIMARY KEY (guild_id, version)
) WITH CLUSTERING ORDER BY (version DESC);

-- One cell rather than six: an import's time goes by cells, and a missing value leaves no tombstone.
CREATE TYPE IF NOT EXISTS track_details (
  artist text,
  track text,
  album text,
  genres frozen<list<text>>,
  track_length_in_seconds int,
  music_file text
);

CREATE TABLE IF NOT EXISTS track_by_id (
  catalog_id uuid,
  bucket int,
  track_id uuid,
  details frozen<track_details>,
  PRIMARY KEY ((catalog_id, bucket), track_id)
);

CREATE TABLE IF NOT EXISTS track_by_artist (
  catalog_id uuid,
  bucket int,
  artist_id text,
  title_key text,
  track_id uuid,
  details frozen<track_details>,
  PRIMARY KEY ((catalog_id, bucket), artist_id, title_key, track_id)
);

CREATE TABLE IF NOT EXISTS track_by_genre (
  catalog_id uuid,
  genre_id text,
  artist_key text,
  title_key text,
  track_id uuid,
  details frozen<track_details>,
  PRIMARY KEY ((catalog_id, genre_id), artist_key, title_key, track_id)
);

CREATE TABLE IF NOT EXISTS artists_by_first_letter (
  catalog_id uuid,
  first_letter text,
  sort_key text,
  artist_id text,
  artist text,
  track_count int,
  PRIMARY KEY ((catalog_id, first_letter), sort_key, artist_id)
);

CREATE TABLE IF NOT EXISTS first_letters (
  catalog_id uuid,
  first_letter text,
  artist_count int,
  PRIMARY KEY (catalog_id, first_letter)
);

CREATE TABLE IF NOT EXISTS genres (
  catalog_id uuid,
  genre_key text,
  genre text,
  track_count int,
  PRIMARY KEY (catalog_id, genre_key)
);
