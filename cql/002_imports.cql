-- Values too large for one cell: uploads, plans, rejected rows and undo records. All have a TTL.
CREATE TABLE IF NOT EXISTS blobs (
  owner_id uuid,
  kind text,
  part int,
  data blob,
  is_last boolean,
  PRIMARY KEY ((owner_id, kind, part))
);

-- Work that admins asked of the worker. `request`, `progress` and `result` are JSON.
CREATE TABLE IF NOT EXISTS imports (
  guild_id text,
  import_id timeuuid,
  request text,
  requested_by text,
  reply_token text,
  cancel_requested boolean,
  attempts int,
  progress text,
  result text,
  PRIMARY KEY (guild_id, import_id)
) WITH CLUSTERING ORDER BY (import_id DESC);

-- What the queue must hold. A row that returns from the dead is harmless, so tombstones go early.
CREATE TABLE IF NOT EXISTS open_imports (
  guild_id text,
  import_id timeuuid,
  PRIMARY KEY (guild_id, import_id)
) WITH gc_grace_seconds = 10800;

-- Results that wait for the admin's next command.
CREATE TABLE IF NOT EXISTS import_notices (
  guild_id text,
  username text,
  import_id timeuuid,
  left_at timestamp,
  PRIMARY KEY ((guild_id, username), import_id)
);
