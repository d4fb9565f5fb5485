import type { Settings } from '../support/settings.ts';
import { Albums } from './albums.ts';
import { Blobs } from './blobs.ts';
import { CatalogBuilds } from './catalog-builds.ts';
import { CatalogLayouts } from './catalog-layouts.ts';
import { Catalogs } from './catalogs.ts';
import { createClient } from './connection.ts';
import { Database } from './database.ts';
import { Drafts } from './drafts.ts';
import { Entries } from './entries.ts';
import { Guilds } from './guilds.ts';
import { ImportFiles } from './import-files.ts';
import { Jobs } from './jobs.ts';
import { Leases } from './leases.ts';
import { Listings } from './listings.ts';
import { PlaylistChanges } from './playlist-changes.ts';
import { Playlists } from './playlists.ts';
import { Queues } from './queues.ts';
import { ScannedFiles } from './scanned-files.ts';
import { Stars } from './stars.ts';
import { Statistics } from './statistics.ts';
import { Traces } from './traces.ts';
import { Tracks } from './tracks.ts';
import { Users } from './users.ts';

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
