const RUNNING_AT_ONCE = 48;
/** Work that takes longer is waiting for something else, such as a download, and lets the next begin. */
const HOLDS_ITS_PLACE_MS = 500;
const MAX_UNDER_WAY = 1500;
/** A burst may queue up this far. A queue that does not drain is cut back, since waiting would only make all late. */
const MAX_WAITING_IN_BURST = 600;
const MAX_WAITING = 300;
const BURST_MS = 2000;
/** One that is older could not even be deferred in time by a bot that has a queue. */
const MAX_AGE_TO_WAIT_MS = 1500;

/** Bounds the interactions that are worked on at once, and those that wait for their turn. */
export class Admission {
  readonly #waiting: (() => void)[] = [];
  /** Those that hold a place. */
  #running = 0;
  /** Those that wait or run, and those that go on without their place. */
  #underWay = 0;
  #wasEmptyAt = performance.now();

  /** For an interaction that is this old on arrival. */
  hasRoomFor(ageMs: number): boolean {
    const { length } = this.#waiting;
    if (length > 0 && ageMs > MAX_AGE_TO_WAIT_MS) return false;
    const isBurst = performance.now() - this.#wasEmptyAt < BURST_MS;
    return length < (isBurst ? MAX_WAITING_IN_BURST : MAX_WAITING) && this.#underWay < MAX_UNDER_WAY;
  }

  /** Runs `use` at once, with a promise of its turn, or null if it need not wait. The turn lasts until it ends. */
  async run<T>(use: (turn: Promise<void> | null) => Promise<T>): Promise<T> {
    const place: { release?: () => void; isGivenUp?: boolean } = {};
    if (this.#waiting.length === 0) this.#wasEmptyAt = performance.now();
    const turn = new Promise<void>((resolve) => {
      this.#waiting.push(() => {
        if (!place.isGivenUp) place.release = this.#takePlace();
        resolve();
      });
    });
    this.#startNext();
    this.#underWay++;
    try {
      return await use(place.release ? null : turn);
    } finally {
      place.isGivenUp = true;
      place.release?.();
      this.#underWay--;
    }
  }

  /** Returns how to give it up. */
  #takePlace(): () => void {
    let isHeld = true;
    const release = () => {
      if (!isHeld) return;
      isHeld = false;
      clearTimeout(timer);
      this.#running--;
      this.#startNext();
    };
    const timer = setTimeout(release, HOLDS_ITS_PLACE_MS);
    this.#running++;
    return release;
  }

  #startNext(): void {
    while (this.#running < RUNNING_AT_ONCE && this.#waiting.length > 0) this.#waiting.shift()?.();
  }
}
