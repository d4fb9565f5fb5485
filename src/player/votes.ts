import type { UserId } from '../music/ids.ts';

/** What listeners can vote for. A vote on one entry has that entry as its subject. */
export type Motion = 'skip' | 'back' | 'seek' | 'stop' | 'clear' | 'remove' | 'move' | 'tune';

export interface Tally {
  motion: Motion;
  votes: number;
  needed: number;
}

interface Ballot {
  motion: Motion;
  voters: Set<UserId>;
  carryOut(): void;
}

/** The open votes of one player. Only those who are still listening count. */
export class Votes {
  readonly #ballots = new Map<string, Ballot>();
  readonly #listeners: () => UserId[];

  constructor(listeners: () => UserId[]) {
    this.#listeners = listeners;
  }

  get tallies(): Tally[] {
    return [...this.#ballots.values()].map((ballot) => this.#count(ballot)).filter(({ votes }) => votes > 0);
  }

  /** Null if the motion has passed, and was carried out. */
  cast(motion: Motion, subject: string, voter: UserId, carryOut: () => void): Tally | null {
    const key = `${motion} ${subject}`;
    const ballot = { motion, voters: new Set(this.#ballots.get(key)?.voters).add(voter), carryOut };
    this.#ballots.set(key, ballot);
    const tally = this.#count(ballot);
    this.recount();
    return tally.votes >= tally.needed ? null : tally;
  }

  /** A motion can also pass because others have left. */
  recount(): void {
    for (const [key, ballot] of this.#ballots) {
      const { votes, needed } = this.#count(ballot);
      if (votes < needed) continue;
      this.#ballots.delete(key);
      ballot.carryOut();
    }
  }

  clear(): void {
    this.#ballots.clear();
  }

  #count({ motion, voters }: Ballot): Tally {
    const listeners = this.#listeners();
    const votes = listeners.filter((listener) => voters.has(listener)).length;
    return { motion, votes, needed: Math.floor(listeners.length / 2) + 1 };
  }
}
