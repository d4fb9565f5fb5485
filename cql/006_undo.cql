-- Deleted playlists whose entries wait for an undo. The sweep drops those that undo no longer reaches.
CREATE TABLE IF NOT EXISTS deleted_playlists (
  playlist_id timeuuid PRIMARY KEY,
  username text
);

-- Set once a change's record in `blobs` is deleted. The row stays, to stop a repeated event.
ALTER TABLE playlist_changes ADD IF NOT EXISTS is_discarded boolean;
