import { setTimeout as sleep } from 'node:timers/promises';
import type { Denials } from '../denials.js';
import type { Rivals } from '../event-log.js';
import type { LargeChanges } from './large-changes.js';
import type { Turns } from './turns.js';

const ROUND_MS = 1000;

export class StreamRivals implements Rivals {
  constructor(
    private readonly company: string,
    private readonly largeChanges: LargeChanges,
    private readonly turns: Turns,
    private readonly denials: Denials,
  ) {}

  get hasTurn(): boolean {
    return this.turns.isAnothers;
  }

  get isFinishing(): boolean {
    return this.largeChanges.isFinishing;
  }

  attend(): () => void {
    const leaving = new AbortController();
    const unwatch = this.turns.watch();
    this.makeRounds(leaving.signal).catch(() => undefined);
    return () => {
      unwatch();
      leaving.abort();
    };
  }

  takeTurn(ms: number): Promise<() => void> {
    return this.turns.take(ms);
  }

  finishChange(): Promise<boolean> {
    return this.largeChanges.finish();
  }

  private async makeRounds(signal: AbortSignal): Promise<never> {
    const { company, turns, largeChanges, denials } = this;
    for (;;) {
      // The follower reports an outage, and a stream that cannot be read.
      await Promise.allSettled([
        // The subscription may have missed its end.
        turns.isAnothers && turns.look(),
        denials.tolerate(`finish or clear away the large changes of ${company}`, largeChanges.tidy()),
      ]);
      await sleep(ROUND_MS, undefined, { signal });
    }
  }
}
