/** What one synchronous piece of work has taken so far. */
export interface Usage {
  ms: number;
  /** A step is about what one SQL statement costs. */
  steps: number;
  /** It is in the middle of a list's filter and order, which the caller has chosen. */
  isSearching: boolean;
  /** The characters of what it gives back, or is about to hold. */
  size: number;
}

/** Throws to stop the work. */
export type Limit = (usage: Usage) => void;

const STEPS_PER_CHECK = 32;
const SMALL_SIZE = 100_000;

/** Lets synchronous work be stopped part-way: the work tells what it spends, and a limit says when that is too much. */
export class Meter {
  limit: Limit | undefined;
  private running: (Usage & { began: number; checkAt: number }) | undefined;
  private lastStop: Error | undefined;

  /** What the limit has thrown at the work under way, if anything. */
  get stop(): Error | undefined {
    return this.running && this.lastStop;
  }

  hasThrown(error: unknown): error is Error {
    return error === this.lastStop;
  }

  /** Outside this, nothing is counted. */
  within<T>(work: () => T): T {
    if (!this.limit) return work();

    const began = performance.now();
    this.lastStop = undefined;
    this.running = { ms: 0, steps: 0, isSearching: false, size: 0, began, checkAt: STEPS_PER_CHECK };
    try {
      return work();
    } finally {
      this.running = undefined;
    }
  }

  spend(steps: number, isSearching = false): void {
    const { running } = this;
    if (!running || (running.steps += steps) < running.checkAt) return;
    running.checkAt = running.steps + STEPS_PER_CHECK;
    this.check(isSearching);
  }

  search(steps: number): void {
    this.spend(steps, true);
  }

  hold(characters: number): void {
    if (this.running && (this.running.size += characters) > SMALL_SIZE) this.check(false);
  }

  /** Counts a result as the text that it will become. A name that it refers to a million times counts as often. */
  weigh<T>(result: T): T {
    if (!this.running) return result;
    let unreported = 0;
    const add = (value: unknown): void => {
      unreported += typeof value === 'string' ? value.length + 8 : 8;
      if (unreported > SMALL_SIZE) {
        this.hold(unreported);
        unreported = 0;
      }
      if (typeof value !== 'object' || value === null) return;
      if (Array.isArray(value)) for (const item of value) add(item);
      else for (const name in value) add((value as Record<string, unknown>)[name]);
    };
    add(result);
    return result;
  }

  private check(isSearching: boolean): void {
    const running = this.running!;
    running.isSearching = isSearching;
    running.ms = performance.now() - running.began;
    try {
      this.limit!(running);
    } catch (error) {
      throw (this.lastStop = error as Error);
    }
  }
}

/** The work has been given up with nothing written, to be done again where it holds up no other. */
export class TooHeavy extends Error {}
