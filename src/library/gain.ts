/** In dB, with peaks as a share of full scale. */
export interface ReplayGain {
  trackGain?: number | undefined;
  trackPeak?: number | undefined;
  albumGain?: number | undefined;
  albumPeak?: number | undefined;
}

/** In dB: for a track by itself, and for when its album is played in order. */
export interface Gains {
  trackDb: number;
  albumDb: number;
}

/** The loudness at which ReplayGain aims. */
const LEVEL_LUFS = -18;
/** A gain beyond these is a mistake, which should neither silence a track nor deafen its listeners. */
const LOWEST_DB = -30;
const HIGHEST_DB = 15;

function bounded(db: number, peak?: number): number {
  const headroom = peak === undefined ? HIGHEST_DB : -20 * Math.log10(peak);
  return Math.max(LOWEST_DB, Math.min(db, headroom, HIGHEST_DB)) || 0;
}

/** What brings a measured loudness level with tagged tracks. Silence needs none. */
export const gainFor = (lufs: number | null): number => (lufs === null ? 0 : bounded(LEVEL_LUFS - lufs));

/** Each gain stands in for the other, and is lowered where the peak would clip. Null without either. */
export function gainsOf({ trackGain, trackPeak, albumGain, albumPeak }: ReplayGain): Gains | null {
  const firstPeak = (...peaks: (number | undefined)[]) =>
    peaks.find((peak) => peak !== undefined && peak > 0);
  const gain = trackGain ?? albumGain;
  if (gain === undefined) return null;
  const trackDb = bounded(gain, firstPeak(trackPeak, albumPeak));
  // A track's own peak would give each track of the album another gain.
  return { trackDb, albumDb: albumGain === undefined ? trackDb : bounded(albumGain, firstPeak(albumPeak)) };
}
