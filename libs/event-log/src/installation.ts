import { scrypt } from 'node:crypto';
import { promisify } from 'node:util';
import type { EventLog } from './event-log.js';
import { LogError } from './log-error.js';

const REGISTER = 'installation';

/** All that were ever recorded, so that instances can change their secrets one at a time. */
interface Recorded {
  marks: string[];
}

const hash = promisify<string, string, number, Buffer>(scrypt);

/**
 * Tells the instances that belong together from others that were given the same address, by the secrets that they share.
 * The log keeps a slow hash of them all together, which is of no use for guessing one.
 */
export class Installation {
  private hashing: Promise<Buffer> | undefined;

  constructor(private readonly secrets: string[]) {}

  async assertNotAnothers(log: EventLog): Promise<void> {
    const { value } = await log.readRegister<Recorded>(REGISTER);
    if (value && !value.marks.includes(await this.mark())) throw new LogError('logOfAnother');
  }

  /** Takes the log, if it is nobody's yet. An instance that may only read goes on without. */
  async claim(log: EventLog): Promise<void> {
    if ((await log.readRegister(REGISTER)).revision === 0) {
      const writing = log.writeRegister(REGISTER, 0, { marks: [await this.mark()] });
      await (log.denials?.tolerate('record whose log this is', writing) ?? writing);
    }
    await this.assertNotAnothers(log);
  }

  /** On an operator's word that these are new secrets of the same installation. Tells whether they were new. */
  async join(log: EventLog): Promise<boolean> {
    const mark = await this.mark();
    for (;;) {
      const { value: { marks } = { marks: [] as string[] }, revision } = await log.readRegister<Recorded>(REGISTER);
      if (marks.includes(mark)) return false;
      if (await log.writeRegister(REGISTER, revision, { marks: [...marks, mark] })) return true;
    }
  }

  private async mark(): Promise<string> {
    return (await (this.hashing ??= hash(JSON.stringify(this.secrets), 'Rolebook installation', 16))).toString('hex');
  }
}
