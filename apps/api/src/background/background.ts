import type { Logger } from 'pino';
import { ApiError, type LogErrorCode } from '#contract';
import { LogError } from '#event-log';
import { MemoryShortage } from '#runtime';
import type { Assembly } from '../app.js';
import type { Store } from '../store.js';
import type { Outcome, PassedAnswer, PassedRequest, Task } from './jobs.js';
import { ON_MAIN_THREAD } from './limits.js';
import { Thread } from './thread.js';

/** In a company with fewer events, few reads are heavy. */
const MANY_EVENTS = 10_000;
const PREPARE_MS = 2000;

/** Where work goes that is too heavy for the main thread. There are two threads, so that no read waits for a write. */
export class Background {
  readonly dataDir: string;
  private readonly reading: Thread;
  private readonly writing: Thread;

  constructor(
    assembly: Assembly,
    private readonly store: Store,
    private readonly logger: Logger,
  ) {
    this.dataDir = assembly.settings.dataDir;
    [this.reading, this.writing] = [new Thread(assembly), new Thread(assembly)];
    for (const { company, follower } of store.companyStores.values()) {
      follower.projection.meter.limit = ON_MAIN_THREAD;
      follower.standby = {
        isWriting: () => this.writing.isBusy,
        catchUp: async () => void (await this.run(this.writing, () => ({ catchUp: company }))),
      };
    }
    setInterval(() => this.prepareForReads(), PREPARE_MS).unref();
  }

  /** A request whose caller has left before its turn is dropped. */
  async answer(request: PassedRequest, isRead: boolean, isAwaited: () => boolean): Promise<PassedAnswer> {
    const thread = isRead ? this.reading : this.writing;
    if (thread.isFull) throw new ApiError('busyWithLargeRequests');
    try {
      const { answer } = await this.run(thread, () => {
        if (!isAwaited()) throw new ApiError('busyWithLargeRequests');
        return { request };
      });
      return answer!;
    } catch (err) {
      if (ApiError.from(err)) throw err;
      this.logger.error({ err }, 'A background thread failed. The next large request starts another');
      if (!isRead) throw new LogError('outcomeUnknown', [], err);
      throw (err as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY' ? new MemoryShortage() : err;
    }
  }

  async stop(): Promise<void> {
    await Promise.all([this.reading.stop(), this.writing.stop()]);
  }

  /** Otherwise the first impact or batch of checks after a quiet minute would wait for the thread to start. */
  private prepareForReads(): void {
    const standings = Object.values(this.store.standings);
    if (standings.some(({ isTrusted, floor }) => isTrusted && floor > MANY_EVENTS)) this.reading.prepare();
  }

  private async run(thread: Thread, makeTask: () => Task): Promise<Outcome> {
    const { store } = this;
    const outcome = await thread.run(() => {
      // Only the main thread watches the log's file. Another would use whichever it found.
      if (store.identity.refusal) throw store.identity.refusal;
      return { task: makeTask(), standings: store.standings };
    });
    for (const { company, follower } of store.companyStores.values()) follower.learn(outcome.standings[company]!);
    for (const { company, seconds } of outcome.appends) {
      const { writer } = store.companyStores.get(company)!;
      if (seconds === undefined) writer.emit('conflict');
      else writer.emit('appended', seconds);
    }

    if (!outcome.failure) return outcome;
    const { message, code, parameters } = outcome.failure;
    throw parameters ? new LogError(code as LogErrorCode, parameters, new Error(message)) : new Error(message);
  }
}
