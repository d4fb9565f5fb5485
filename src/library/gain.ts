/** In dB, with peaks as a share of full scale. */
export interface ReplayGain {
  trackGain?: number | undefined;
  trackPeak?: number | undefined;
  albumGain?: number | undefined;
  albumPeak?: number | undefined;
}

/** A tag beyond these is a mistake, which should neither silence a track nor deafen its listeners. */
const LOWEST_DB = -30;
const HIGHEST_DB = 15;

/** The track's gain, else the album's, lowered where the peak would clip. */
export function gainDbOf({ trackGain, trackPeak, albumGain, albumPeak }: ReplayGain): number {
  const gain = [trackGain, albumGain].find(Number.isFinite);
  if (gain === undefined) return 0;
  const peak = [trackPeak, albumPeak].find((value) => value !== undefined && value > 0);
  const headroom = peak === undefined ? HIGHEST_DB : -20 * Math.log10(peak);
  return Math.max(LOWEST_DB, Math.min(gain, headroom, HIGHEST_DB)) || 0;
}
