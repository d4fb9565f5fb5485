import { creditOf } from '../../music/tracks/credits.ts';
import type { Track } from '../../music/tracks/track.ts';
import { find, type SearchResult } from '../matching/find.ts';
import { type Interpretation, parseQuery } from '../matching/query.ts';
import { searchSpelling } from '../matching/spelling.ts';
import { partsOf } from '../matching/terms.ts';
import { inTieOrder } from '../matching/ties.ts';
import { detailsOf, entryByName, type TrackHit } from './track-row.ts';
import { preferencesOf, type TrackOptions } from './track-table.ts';

/** Ranking more would hold up other requests, and ranking only some could miss the best. */
const MAX_CANDIDATES = 1000;

const lettersOf = (spelling: string): string => partsOf(spelling).join('');

/** All of a catalogue's tracks, searched one by one while its index is built. It allows for no typo. */
export class InterimList {
  readonly #rows: { track: Track; letters: string }[] = [];

  add(tracks: Track[]): void {
    for (const track of tracks)
      this.#rows.push({ track, letters: lettersOf(searchSpelling(`${track.title} ${creditOf(track)}`)) });
  }

  search(text: string, options: TrackOptions): SearchResult<TrackHit> {
    const query = parseQuery(text);
    let tooMany = false;
    const matching = (interpretation: Interpretation) => {
      const words = interpretation.map((word) => lettersOf(word.text));
      const rows = this.#rows.filter(({ letters }) => words.every((word) => letters.includes(word)));
      tooMany ||= rows.length > MAX_CANDIDATES;
      return tooMany ? [] : inTieOrder(rows.map(({ track }) => entryOf(track)));
    };
    return find(query, { matching, misspelt: () => [], near: () => [] }, preferencesOf(options));
  }
}

function entryOf(track: Track) {
  const { id, title, album, seconds } = track;
  return entryByName<TrackHit>({ id, title, artist: creditOf(track), album, seconds }, detailsOf(track));
}
