import type { Logger } from 'pino';
import { checkpointAt, PAGE_BYTES, readAfter, START, type Checkpoint, type EventLog } from '#event-log';
import type { Publisher } from './publisher.js';
import { hasLostMessages, type TopicMark } from './topic.js';

/** A page is parsed and encoded in one go, on the thread that answers requests. */
const PAGE = 500;
/** Saving costs a synced write, and saving late costs only repeats after a crash. */
const SAVE_EVERY_MS = 500;

/** Version 1 saved no `topic`. */
type SavedCheckpoint = Checkpoint & { destination: string; topic?: TopicMark };

const registerOf = (company: string): string => `relay-${company}`;

export async function relayedUpTo(log: EventLog, company: string): Promise<number> {
  return (await log.readRegister<SavedCheckpoint>(registerOf(company))).value?.sequence ?? 0;
}

/** Whether the events up to a checkpoint went to this very topic, and nothing but retention has removed any. */
function hasReached({ destination, mark }: Publisher, saved: SavedCheckpoint): boolean {
  if (saved.destination !== destination) return false;
  if (saved.topic) return !hasLostMessages(saved.topic, mark);
  // Each of the events took an offset.
  return mark.ends.reduce((sum, end) => sum + end, 0) >= saved.sequence;
}

/** Carries one company's events to Kafka, for as long as this instance holds the lease. */
export class CompanyRelay {
  private acknowledged = START;
  private saved: Checkpoint | undefined;
  private savedAt = 0;

  constructor(
    private readonly log: EventLog,
    readonly company: string,
    private readonly publisher: Publisher,
    private readonly logger: Logger,
  ) {}

  async resume(): Promise<void> {
    const { company } = this;
    const { value } = await this.log.readRegister<SavedCheckpoint>(registerOf(company));
    if (!value || value.sequence === 0) {
      this.saved = START;
    } else if (hasReached(this.publisher, value)) {
      this.acknowledged = value;
      if (value.topic) this.saved = value;
    } else {
      this.logger.warn({ company, checkpoint: value }, 'The topic is new or has lost events: sending them all again');
    }
    // At once, so that the lag is true even if nothing can be sent.
    await this.save();
  }

  /** Tells whether there may be more to send. A short page need not be the last. */
  async sendPage(): Promise<boolean> {
    const { log, company } = this;
    const events = await readAfter(log, company, this.acknowledged, PAGE, PAGE_BYTES);
    if (!events) {
      this.logger.warn(
        { company, checkpoint: this.acknowledged },
        'The relay checkpoint is not of this log: starting over',
      );
      this.acknowledged = START;
      return true;
    }

    if (events.length > 0) {
      await this.publisher.publish(company, events);
      this.acknowledged = checkpointAt(events.at(-1)!);
    }
    if (performance.now() - this.savedAt > SAVE_EVERY_MS) await this.save();
    return events.length > 0;
  }

  async save(): Promise<void> {
    const { log, acknowledged, publisher } = this;
    if (acknowledged === this.saved) return;

    const name = registerOf(this.company);
    const value: SavedCheckpoint = { ...acknowledged, destination: publisher.destination, topic: publisher.mark };
    if (await log.writeRegister(name, (await log.readRegister(name)).revision, value)) this.saved = acknowledged;
    this.savedAt = performance.now();
  }
}
