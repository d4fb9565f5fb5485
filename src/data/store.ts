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
import type { Ends } from './ends.ts';
import { Guilds } from './guilds/guilds.ts';
import { Statistics } from './guilds/statistics.ts';
import { ImportFiles } from './jobs/import-files.ts';
import { Jobs } from './jobs/jobs.ts';
import { ScannedFiles } from './jobs/scanned-files.ts';
import { Drafts } from './members/drafts.ts';
import { Traces } from './members/traces.ts';
import { Users } from './members/users.ts';
import { Queues } from './playback/queues.ts';
import { Stations } from './playback/stations.ts';
import { Uploads } from './playback/uploads.ts';
import { WantedTracks } from './playback/wanted.ts';
import { PlaylistChanges } from './playlists/changes.ts';
import { Entries } from './playlists/entries.ts';
import { Playlists } from './playlists/playlists.ts';

/** Every repository, over one client that connects when first used. */
export function openStore(settings: Settings) {
  const db = new Database(createClient(settings, { keyspace: true }));
  const blobs = new Blobs(db);
  const layouts = new CatalogLayouts(db);
  const importFiles = new ImportFiles(blobs);
  const playlists = new Playlists(db);
  const entries = new Entries(db, playlists);
  const repositories = {
    layouts,
    catalogs: new Catalogs(db, blobs),
    builds: new CatalogBuilds(db, layouts),
    tracks: new Tracks(db, layouts),
    listings: new Listings(db, layouts),
    albums: new Albums(db, layouts),
    jobs: new Jobs(db, importFiles),
    importFiles,
    scannedFiles: new ScannedFiles(blobs),
    drafts: new Drafts(blobs),
    traces: new Traces(db),
    // It is before the playlists, since it finds a member's entries by their invitations.
    entries,
    playlists,
    playlistChanges: new PlaylistChanges(db, blobs, entries),
    queues: new Queues(db),
    // It is after the jobs, since an upload under way takes its member's id from its job.
    uploads: new Uploads(db),
    stations: new Stations(db),
    wanted: new WantedTracks(db),
    stars: new Stars(db, settings.STAR_TTL_SECONDS),
    users: new Users(db),
    statistics: new Statistics(db),
    // It is last, since a server that it has forgotten gets no second try.
    guilds: new Guilds(db),
  } satisfies Record<string, { ends: Ends }>;
  const ends: Ends[] = Object.values(repositories).map((repository) => repository.ends);
  return { db, leases: new Leases(db), ...repositories, ends };
}

export type Store = ReturnType<typeof openStore>;
