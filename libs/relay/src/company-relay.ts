import type { Logger } from 'pino';
import { checkpointAt, readAfter, START, type Checkpoint, type EventLog } from '#event-log';
import type { Publisher } from './publisher.js';

const PAGE = 500;
/** Saving costs a synced write, and saving late costs only repeats after a crash. */
const SAVE_EVERY_MS = 500;

type SavedCheckpoint = Checkpoint & { destination: string };

const registerOf = (company: string): string => `relay-${company}`;

export async function relayedUpTo(log: EventLog, company: string): Promise<number> {
  return (await log.readRegister<SavedCheckpoint>(registerOf(company))).value?.sequence ?? 0;
}

/** Carries one company's events to Kafka, for as long as this instance holds the lease. */
export class CompanyRelay {
  private saved: Checkpoint;
  private savedAt = 0;

  static async resume(log: EventLog, company: string, destination: string, logger: Logger): Promise<CompanyRelay> {
    const { value } = await log.readRegister<SavedCheckpoint>(registerOf(company));
    // Another topic or cluster has had none of the events.
    return new CompanyRelay(log, company, destination, logger, value?.destination === destination ? value : START);
  }

  private constructor(
    private readonly log: EventLog,
    private readonly company: string,
    private readonly destination: string,
    private readonly logger: Logger,
    private acknowledged: Checkpoint,
  ) {
    this.saved = acknowledged;
  }

  /** Tells whether there may be more to send. */
  async sendPage(publisher: Publisher): Promise<boolean> {
    const { log, company } = this;
    const events = await readAfter(log, company, this.acknowledged, PAGE);
    if (!events) {
      this.logger.warn(
        { company, checkpoint: this.acknowledged },
        'The relay checkpoint is not of this log: starting over',
      );
      this.acknowledged = START;
      return true;
    }

    if (events.length > 0) {
      await publisher.publish(company, events);
      this.acknowledged = checkpointAt(events.at(-1)!);
    }
    if (performance.now() - this.savedAt > SAVE_EVERY_MS) await this.save();
    return events.length === PAGE;
  }

  async save(): Promise<void> {
    const { log, acknowledged, destination } = this;
    if (acknowledged === this.saved) return;

    const name = registerOf(this.company);
    const value: SavedCheckpoint = { ...acknowledged, destination };
    if (await log.writeRegister(name, (await log.readRegister(name)).revision, value)) this.saved = acknowledged;
    this.savedAt = performance.now();
  }
}
