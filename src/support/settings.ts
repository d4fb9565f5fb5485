import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { z } from 'zod';
import { Refusal } from './errors.ts';

const whole = (min: number, max: number) => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
};
const text = z.string();
const flag = z.stringbool({ error: 'must be true or false' });
const oneOf = <const T extends readonly [string, ...string[]]>(values: T) =>
  z.enum(values, { error: `must be one of ${values.join(', ')}` });

const SHARD_FORM = 'must be a shard from 0 and the number of shards, such as 0/4';
const HOST_AND_PORT = /^(\[[\da-f:]+\]|[\w.-]+)(:\d{1,5})?$/i;
const contactPoints = text
  .transform((list) => list.split(',').map((point) => point.trim()))
  .refine((points) => points.every((point) => HOST_AND_PORT.test(point)), {
    error: 'must be host:port pairs between commas, such as 10.0.0.1:9042,10.0.0.2:9042',
  });

const guildIds = text
  .transform((list) => list.split(/[\s,]+/).filter(Boolean))
  .refine((ids) => ids.every((id) => /^\d{1,20}$/.test(id)), {
    error: "must be servers' ids between commas, such as 81384788765712384,41771983423143937",
  });
const hostsAndPorts = text
  .transform((list) =>
    list
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean),
  )
  .refine((pairs) => pairs.every((pair) => HOST_AND_PORT.exec(pair)?.[2]), {
    error: 'must be host:port pairs between commas, such as radio.lan:8000,192.168.1.5:80',
  });
const subsonicUrl = z
  .url({ protocol: /^https?$/, error: 'must be a web address, such as http://localhost:4533', abort: true })
  .refine((url) => !/[?#]|^\w+:\/\/[^/]*@/.test(url), {
    error: 'must hold neither a login nor a query: set SUBSONIC_USERNAME and SUBSONIC_PASSWORD instead',
  })
  .transform((url) => url.replace(/(\/rest)?\/*$/, ''));

/** Every setting, declared once: the checks, `.env.example` and the manual all come from here. */
export const settingsSchema = z.object({
  DISCORD_TOKEN: text.optional().describe("The bot's token. If unset, `start` opens the playground."),
  DISCORD_API_URL: z
    .url({ protocol: /^https?$/, error: 'must be a web address, such as https://discord.com/api' })
    .transform((url) => url.replace(/\/+$/, ''))
    .optional()
    .describe("Replaces Discord's API base, the part before `/v10`. Attachments may come from its origin."),
  DISCORD_SHARD: text
    .regex(/^\d+\/\d+$/, { error: SHARD_FORM })
    .transform((shard) => ({ id: Number(shard.split('/')[0]), count: Number(shard.split('/')[1]) }))
    .refine(({ id, count }) => id < count, { error: SHARD_FORM })
    .optional()
    .describe(
      '`0/4` runs only the first of four shards. If unset, one process runs as many as Discord asks for.',
    ),
  CASSANDRA_CONTACT_POINTS: contactPoints
    .optional()
    .describe('`host:port` pairs, separated by commas. If unset, a local Cassandra is started.'),
  CASSANDRA_DATACENTER: text.default('datacenter1').describe('The data centre to use.'),
  CASSANDRA_KEYSPACE: text
    .regex(/^[a-z]\w{0,47}$/i, { error: 'must be a letter followed by up to 47 letters, digits or _' })
    .toLowerCase()
    .default('playlist')
    .describe("The keyspace, and the prefix of Redis's keys."),
  CASSANDRA_REPLICATION_FACTOR: whole(1, 9)
    .optional()
    .describe('How many copies of each row a new keyspace keeps. If unset, one per node, up to 3.'),
  CASSANDRA_USERNAME: text.optional().describe('For a cluster that demands a login.'),
  CASSANDRA_PASSWORD: text.optional().describe('The password of that login.'),
  CASSANDRA_TLS: flag.default(false).describe('Connect to Cassandra over TLS.'),
  CASSANDRA_TLS_CA_FILE: text
    .optional()
    .describe(
      "A PEM file with the certificate of the authority that signed the nodes' certificates. Setting it turns TLS on.",
    ),
  REDIS_URL: z
    .url({ protocol: /^rediss?$/, error: 'must look like redis://host:6379, or rediss:// for TLS' })
    .optional()
    .describe(
      '`redis://user:password@host:port`, or `rediss://` for TLS. If unset, a local Redis is started.',
    ),
  REDIS_TLS_CA_FILE: text
    .optional()
    .describe("A PEM file with the certificate of the authority that signed Redis's certificate."),
  PLAYLIST_HOME: text
    .optional()
    .describe(
      "Where local data and saved search indexes live. If unset, it is the system's usual folder for application data.",
    ),
  MUSIC_DIR: text
    .transform((path) => resolve(path))
    .optional()
    .describe('The folder of music to play. The bot and the worker both read it, and never write to it.'),
  SUBSONIC_URL: subsonicUrl
    .optional()
    .describe('A Subsonic server, such as Navidrome, to play from. It can serve beside a folder.'),
  SUBSONIC_USERNAME: text.optional().describe('The account on that server.'),
  SUBSONIC_PASSWORD: text.optional().describe('The password of that account.'),
  LIBRARY_GUILDS: guildIds
    .default([])
    .describe(
      "The ids of the servers that may scan and play the music, separated by commas. The playground's always may.",
    ),
  WEB_AUDIO: z
    .union([z.literal('listed'), flag], { error: 'must be true, false or listed' })
    .optional()
    .describe(
      'Play linked files and stations, and ask the station directory. With `listed`, only `WEB_AUDIO_HOSTS` are asked. If unset, it is on only with the real Discord.',
    ),
  WEB_AUDIO_HOSTS: hostsAndPorts
    .default([])
    .describe(
      '`host:port` pairs, separated by commas, that may be asked for audio although they are private.',
    ),
  RADIO_DIRECTORY_URL: z
    .url({ protocol: /^https?$/, error: 'must be a web address, such as https://all.api.radio-browser.info' })
    .transform((url) => url.replace(/(\/json)?\/*$/, ''))
    .default('https://all.api.radio-browser.info')
    .describe('The Radio Browser server in which curators look for stations, without `/json`.'),
  FFMPEG_PATH: text.optional().describe('The ffmpeg program. If unset, the one on `PATH` is used.'),
  PLAYER_IDLE_SECONDS: whole(1, 86_400)
    .default(300)
    .describe('How long the bot stays in a voice channel with nothing to play, or paused.'),
  PLAYER_ALONE_SECONDS: whole(1, 86_400)
    .default(60)
    .describe('How long the bot stays in a voice channel in which nobody listens.'),
  PLAYER_RETRY_SECONDS: whole(1, 86_400)
    .default(300)
    .describe('How long the bot keeps trying a voice server or a music library that is out of reach.'),
  PLAYGROUND_PORT: whole(0, 65535).default(3000).describe("The playground's port; 0 takes any free one."),
  MONITORING_PORT: whole(0, 65535)
    .optional()
    .describe("Serves `/health` and `/metrics`. Under `start`, the worker's are on the next port."),
  MONITORING_HOST: text.default('127.0.0.1').describe('The address that the monitoring port listens on.'),
  LOG_LEVEL: oneOf(['debug', 'info', 'warn', 'error', 'silent'])
    .default('info')
    .describe('The lowest level of message that is logged.'),
  LOG_FORMAT: oneOf(['auto', 'json', 'text'])
    .default('auto')
    .describe('With `auto`, logs are text on a terminal and JSON anywhere else.'),
  OPERATOR_CONTACT: text
    .max(200, { error: 'must be at most 200 characters' })
    .optional()
    .describe('How members reach whoever hosts the bot; shown by `/about`.'),
  MEMBER_COMMANDS_PER_MINUTE: whole(0, 1_000_000)
    .default(300)
    .describe('Commands and clicks that one member may send in a minute; 0 turns the limit off.'),
  LINK_LOOKUP: flag
    .optional()
    .describe(
      "Ask a pasted link's own service for the track's name. If unset, it is on only with the real Discord.",
    ),
  STAR_TTL_SECONDS: whole(1, 7_776_000).default(604_800).describe('How long a star lasts.'),
  SEARCH_MEMORY_MB: whole(1, 65_536)
    .default(256)
    .describe('Memory for the search indexes of all servers. Building a large one needs more for a while.'),
  MAX_PLAYLISTS_PER_MEMBER: whole(1, 1000).default(100).describe('Playlists that one member may own.'),
  MAX_PLAYLIST_ENTRIES: whole(1, 50_000).default(10_000).describe('Entries in one playlist.'),
  MAX_PLAYLIST_EDITORS: whole(0, 100).default(25).describe('Invited editors of one playlist.'),
  MAX_PLAYLIST_NAME_LENGTH: whole(1, 100).default(100).describe("Characters in a playlist's name."),
  MAX_FIELD_LENGTH: whole(1, 2000).default(500).describe('Characters in an artist, title, album or genre.'),
  MAX_GENRES_PER_TRACK: whole(1, 100).default(20).describe('Genres of one track.'),
  MAX_CATALOG_FILE_MB: whole(1, 2000).default(200).describe('Size of a catalogue file, unpacked.'),
  MAX_CATALOG_TRACKS: whole(1, 10_000_000).default(1_000_000).describe('Tracks in one catalogue.'),
  MAX_RECORD_KB: whole(1, 1024).default(64).describe('Size of one row of a file.'),
  MAX_PLAYLIST_FILE_MB: whole(1, 100).default(10).describe("Size of a member's playlist file, unpacked."),
  MAX_WAITING_IMPORTS: whole(1, 100)
    .default(5)
    .describe("Imports that may wait in one server, and one member's uploads there."),
  MAX_QUEUE_ENTRIES: whole(1, 10_000)
    .default(2000)
    .describe("Tracks that one member may have waiting in a server's queue."),
  MAX_PLAYERS: whole(1, 100_000).default(100).describe('Servers that one bot process plays in at once.'),
  MAX_UPLOADS_MB_PER_SERVER: whole(0, 100_000)
    .default(500)
    .describe("One server's stored uploads, which take 0.7 MB a minute; 0 turns uploads off."),
  MAX_UPLOADS_MB: whole(0, 10_000_000)
    .default(5000)
    .describe('The stored uploads of all servers together; 0 turns uploads off.'),
  MAX_UPLOAD_FILE_MB: whole(1, 500).default(100).describe('Size of an audio file, as it is attached.'),
  MAX_UPLOAD_MINUTES: whole(1, 120).default(30).describe('Length of an upload.'),
  MAX_LINKED_FILE_MB: whole(1, 10_000).default(500).describe('Size of an audio file that a track links to.'),
  MAX_STATIONS: whole(1, 1000).default(100).describe('Radio stations of one server.'),
  MAX_WANTED_TRACKS: whole(1, 1000)
    .default(250)
    .describe("Tracks on a server's wanted list. The least asked for give way."),
});

export type Settings = z.output<typeof settingsSchema>;
type Variables = Record<string, string | undefined>;

/** The token without what is often pasted along with it. */
export const discordTokenOf = ({ DISCORD_TOKEN = '' }: Settings): string =>
  DISCORD_TOKEN.trim().replace(/^Bot\s+/i, '');

export const hasRealDiscord = ({ DISCORD_TOKEN, DISCORD_API_URL }: Settings): boolean =>
  Boolean(DISCORD_TOKEN && !DISCORD_API_URL);

/** Checks all variables and refuses with every mistake at once. An empty variable counts as unset. */
export function parseSettings(variables: Variables): Settings {
  const given = Object.fromEntries(Object.entries(variables).filter(([, value]) => value?.trim()));
  const parsed = settingsSchema.safeParse(given);
  const mistakes = new Set(parsed.error?.issues.map((issue) => `${issue.path.join('.')} ${issue.message}`));
  if ('CASSANDRA_USERNAME' in given !== 'CASSANDRA_PASSWORD' in given) {
    mistakes.add('CASSANDRA_USERNAME and CASSANDRA_PASSWORD must be set together');
  }
  const subsonic = ['SUBSONIC_URL', 'SUBSONIC_USERNAME', 'SUBSONIC_PASSWORD'].filter((name) => name in given);
  // Beside a folder, a login that is left over does no harm.
  const meansSubsonic = 'SUBSONIC_URL' in given || (subsonic.length > 0 && !('MUSIC_DIR' in given));
  if (meansSubsonic && subsonic.length < 3) {
    mistakes.add('SUBSONIC_URL, SUBSONIC_USERNAME and SUBSONIC_PASSWORD must be set together');
  }
  for (const name of ['CASSANDRA_TLS_CA_FILE', 'REDIS_TLS_CA_FILE']) {
    const path = given[name];
    if (path && readIfPossible(path) === null) mistakes.add(`${name} must name a readable file, not ${path}`);
  }
  if (parsed.success && mistakes.size === 0) return parsed.data;
  const list = [...mistakes].map((mistake) => `\n  - ${mistake}`).join('');
  throw new Refusal(`Mend these settings, in the environment or in .env:${list}`);
}

/** `overrides`, over the environment, over the `.env` file of the working folder. */
export function loadSettings(overrides: Variables = {}): Settings {
  return parseSettings({ ...parseEnv(readIfPossible('.env') ?? ''), ...process.env, ...overrides });
}

function readIfPossible(path: string): string | null {
  try {
    return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch {
    return null;
  }
}
