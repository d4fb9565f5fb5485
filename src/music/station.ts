import { type StationId, uuidOfText } from './ids.ts';

export interface Station {
  id: StationId;
  name: string;
  /** It may hold a login, so members are not shown it. */
  address: string;
  /** Its id in the directory, if it was picked there. */
  listedAs: string | null;
}

/** Stands for a song in a button, which has no room for its name. */
export const songKeyOf = (song: string): string => uuidOfText(song);
