import { randomUUID } from 'node:crypto';
import type { Registers } from './registers.js';

/** Empty once the turn is over. */
interface Turn {
  holder?: string;
  ms?: number;
}

/**
 * A writer's request that the others pause, kept in a register. It is only courtesy: the expected position of each append
 * keeps the stream right. Each instance times a turn by its own clock, so one whose holder has died ends too.
 */
export class Turns {
  private readonly holder = randomUUID();
  private readonly register: string;
  private heard = { revision: 0, until: 0 };

  constructor(
    private readonly registers: Registers,
    company: string,
  ) {
    this.register = `turn-${company}`;
  }

  get isAnothers(): boolean {
    return performance.now() < this.heard.until;
  }

  watch(): () => void {
    return this.registers.watch(this.register, () => void this.look().catch(() => undefined));
  }

  async look(): Promise<void> {
    const { revision, value } = await this.registers.read<Turn>(this.register);
    if (revision === this.heard.revision) return;
    const ms = value?.holder === this.holder ? 0 : (value?.ms ?? 0);
    this.heard = { revision, until: performance.now() + ms };
  }

  /** It takes another's place, if need be. The two then race each other, while the rest pause. */
  async take(ms: number): Promise<() => void> {
    const { registers, register, holder } = this;
    for (;;) {
      const { revision } = await registers.read(register);
      if (await registers.write(register, revision, { holder, ms } satisfies Turn)) {
        return () => void registers.write(register, revision + 1, {}).catch(() => undefined);
      }
    }
  }
}
