import { setTimeout as sleep } from 'node:timers/promises';
import type { Denials } from '../denials.js';
import type { Rivals, Turn } from '../event-log.js';
import type { LargeChanges } from './large-changes.js';
import type { Turns } from './turns.js';

const ROUND_MS = 2000;

/** A company's turns and large changes, as its writer and its follower see them. */
export class StreamRivals implements Rivals {
  constructor(
    private readonly company: string,
    private readonly largeChanges: LargeChanges,
    private readonly turns: Turns,
    private readonly denials: Denials,
  ) {}

  get turn(): Turn | undefined {
    return this.turns.anothers;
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

  takeTurn(turn: Turn): Promise<() => void> {
    return this.turns.take(turn);
  }

  finishChange(): Promise<boolean> {
    return this.largeChanges.finish();
  }

  private async makeRounds(signal: AbortSignal): Promise<never> {
    const { company, turns, largeChanges, denials } = this;
    for (;;) {
      // The follower reports an outage, and a stream that cannot be read.
      await Promise.allSettled([
        // The subscription may have missed one, or may be denied.
        denials.tolerate(`hear of other instances' turns in ${company}`, turns.look()),
        denials.tolerate(`finish or clear away the large changes of ${company}`, largeChanges.tidy()),
      ]);
      await sleep(ROUND_MS, undefined, { signal });
    }
  }
}
