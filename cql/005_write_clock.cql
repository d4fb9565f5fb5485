-- One row: the latest write time, in microseconds, that any process has taken.
CREATE TABLE IF NOT EXISTS write_clock (
  name text PRIMARY KEY,
  latest bigint
);
