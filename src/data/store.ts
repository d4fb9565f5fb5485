import type { Settings } from '../support/settings.ts';
import { Blobs } from './cassandra/blobs.ts';
import { createClient } from './cassandra/connection.ts';
import { Database } from './cassandra/database.ts';
import { Leases } from './cassandra/leases.ts';
import { Albums } from './catalog/albums.ts';
import { CatalogBuilds } from './catalog/builds.ts';
import { Catalogs } from './catalog/catalogs.ts';
import { CatalogLayouts } from './catalog/layouts.ts';
import { Listings } from './catalog/listings.ts';
import { Stars } from './catalog/stars.ts';
import { Tracks } from './catalog/tracks.ts';
import { Guilds } from './guilds/guilds.ts';
import { Statistics } from './guilds/statistics.ts';
import { ImportFiles } from './jobs/import-files.ts';
import { Jobs } from './jobs/jobs.ts';
import { ScannedFiles } from './jobs/scanned-files.ts';
import { Drafts } from './members/drafts.ts';
import { Traces } from './members/traces.ts';
import { Users } from './members/users.ts';
import { Queues } from './playback/queues.ts';
import { PlaylistChanges } from './playlists/changes.ts';
import { Entries } from './playlists/entries.ts';
import { Playlists } from './playlists/playlists.ts';

/** Every repository, over one client that connects when first used. */
export function openStore(settings: Settings) {
  const db = new Database(createClient(settings, { keyspace: true }));
  const blobs = new Blobs(db);
  const layouts = new CatalogLayouts(db);
  return {
    db,
    layouts,
    leases: new Leases(db),
    catalogs: new Catalogs(db, blobs),
    builds: new CatalogBuilds(db, layouts),
    tracks: new Tracks(db, layouts),
    listings: new Listings(db, layouts),
    albums: new Albums(db, layouts),
    jobs: new Jobs(db),
    importFiles: new ImportFiles(blobs),
    scannedFiles: new ScannedFiles(blobs),
    drafts: new Drafts(blobs),
    users: new Users(db),
    traces: new Traces(db),
    playlists: new Playlists(db),
    entries: new Entries(db),
    playlistChanges: new PlaylistChanges(db, blobs),
    queues: new Queues(db),
    stars: new Stars(db, settings.STAR_TTL_SECONDS),
    statistics: new Statistics(db),
    guilds: new Guilds(db),
  };
}

export type Store = ReturnType<typeof openStore>;
