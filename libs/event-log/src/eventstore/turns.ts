import { randomUUID } from 'node:crypto';
import { SharedRuns } from '#runtime';
import type { Turn } from '../event-log.js';
import type { Registers } from './registers.js';

/** Without a turn once that is over. */
interface Claim {
  holder: string;
  turn?: Turn;
}

/**
 * A company's turns, kept in a register. They are only courtesy: the expected position of each append keeps the stream
 * right. Each instance times a turn by its own clock, so one whose holder has died ends too.
 */
export class Turns {
  private readonly holder = randomUUID();
  private readonly register: string;
  /** One at a time, or a late answer could bring back a turn that is over. */
  private readonly looks = new SharedRuns(() => this.read());
  private heard: { revision: number; at: number; turn?: Turn } | undefined;

  constructor(
    private readonly registers: Registers,
    company: string,
  ) {
    this.register = `turn-${company}`;
  }

  get anothers(): Turn | undefined {
    const { turn, at = 0 } = this.heard ?? {};
    return turn && performance.now() - at < turn.ms ? turn : undefined;
  }

  watch(): () => void {
    return this.registers.watch(this.register, () => void this.look().catch(() => undefined));
  }

  look(): Promise<void> {
    return this.looks.next();
  }

  /** It takes another's place, if need be. The two then race each other, while the rest hold back. */
  async take(turn: Turn): Promise<() => void> {
    const { registers, register, holder } = this;
    for (;;) {
      const { revision } = await registers.read(register);
      if (await registers.write(register, revision, { holder, turn } satisfies Claim)) {
        return () => void registers.write(register, revision + 1, { holder }).catch(() => undefined);
      }
    }
  }

  private async read(): Promise<void> {
    const { revision, value } = await this.registers.read<Claim>(this.register);
    if (revision === this.heard?.revision) return;
    // What the first look finds may be from long ago.
    const counts = this.heard !== undefined && value?.holder !== this.holder;
    this.heard = { revision, at: performance.now(), turn: counts ? value?.turn : undefined };
  }
}
