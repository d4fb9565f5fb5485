// What the bot and its audio process say to each other.
import type { GuildId } from '../../music/ids.ts';
import type { Settings } from '../../support/settings.ts';

/** One playing of one track. A repeat or a seek has a new id. */
export interface Cue {
  id: string;
  audio: string;
  fromMs: number;
  /** Whether its album is being played in order, and so has one gain. */
  isInAlbum: boolean;
  /** A station, which is connected to only while it is heard. */
  isLive: boolean;
}

/** What a server is to hear. The first cue that has not ended plays, so the next follows without the bot's help. */
export interface Program {
  cues: Cue[];
  isHeld: boolean;
  /** In percent. */
  volume: number;
}

/** What Discord's gateway hands out for one voice connection. */
export interface VoiceCredentials {
  userId: string;
  channelId: string;
  sessionId: string;
  endpoint: string;
  token: string;
}

export interface AudioSetup {
  settings: Settings;
  ffmpeg: string | null;
}

export type GuildOrder =
  | { type: 'connect'; connection: number; credentials: VoiceCredentials }
  | { type: 'disconnect' }
  | { type: 'program'; program: Program }
  | { type: 'close' };

export type Order = ({ type: 'setup' } & AudioSetup) | (GuildOrder & { guildId: GuildId });

export type ConnectionReport =
  | { type: 'connected'; connection: number }
  | { type: 'lost'; connection: number; reason: string; closeCode: number | null };

export interface Failure {
  /** For members. */
  reason: string;
  /** For the log. */
  detail: string;
}

export type PlaybackReport =
  /** `outage` says why the source is out of reach, while the track waits for it. `song` is a station's, or empty. */
  | { type: 'progress'; cue: string; positionMs: number; outage: string | null; song: string }
  | { type: 'ended'; cue: string; failure: Failure | null };

export type Report = (ConnectionReport | PlaybackReport) & { guildId: GuildId };
