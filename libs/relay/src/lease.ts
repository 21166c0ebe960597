import { randomUUID } from 'node:crypto';
import type { EventLog } from '#event-log';

const REGISTER = 'relay-lease';
const RENEW_MS = 2000;
const EXPIRY_MS = 7000;

/**
 * The right to relay, kept in the log. It expires when a contender has seen no renewal for a while on its own clock,
 * so clocks need not agree. It fences nothing, and need not: a stale holder can only send repeats.
 */
export class Lease {
  isHeld = false;
  private readonly holder = randomUUID();
  private seen = { revision: -1, at: 0 };

  constructor(private readonly log: EventLog) {}

  /** Renews the lease or takes it, whichever is due, and tells whether it is ours. */
  async hold(): Promise<boolean> {
    if (this.isHeld && performance.now() - this.seen.at < RENEW_MS) return true;

    const { value, revision } = await this.log.readRegister<{ holder: string | null }>(REGISTER);
    const now = performance.now();
    if (revision !== this.seen.revision) this.seen = { revision, at: now };

    const isFree = !value?.holder || value.holder === this.holder || now - this.seen.at > EXPIRY_MS;
    this.isHeld = isFree && (await this.log.writeRegister(REGISTER, revision, { holder: this.holder }));
    if (this.isHeld) this.seen = { revision: revision + 1, at: now };
    return this.isHeld;
  }

  async release(): Promise<void> {
    if (!this.isHeld) return;
    this.isHeld = false;
    await this.log.writeRegister(REGISTER, this.seen.revision, { holder: null });
  }
}
