import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { ApiError } from '#contract';
import type { Assembly } from '../app.js';
import { movable, type Job, type Outcome } from './jobs.js';

const MAX_WAITING = 100;
/** A thread takes a second to start, and keeps the memory of its largest job. */
const IDLE_MS = 60_000;

/** A worker thread that is there when needed. It takes one job at a time, so that their memory does not add up. */
export class Thread {
  private worker: Worker | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private unfinished = 0;
  private idle: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(private readonly assembly: Assembly) {}

  get isBusy(): boolean {
    return this.unfinished > 0;
  }

  get isFull(): boolean {
    return this.unfinished > MAX_WAITING;
  }

  /** `makeJob` is called when its turn has come, and may throw to give the turn up. */
  async run(makeJob: () => Job): Promise<Outcome> {
    this.unfinished++;
    clearTimeout(this.idle);
    const outcome = this.last.then(() => this.runNow(makeJob()));
    this.last = outcome.catch(() => undefined);
    try {
      return await outcome;
    } finally {
      if (--this.unfinished === 0) this.idle = setTimeout(() => void this.end(), IDLE_MS).unref();
    }
  }

  /** A change under way is in a transaction, so it lands whole or not at all. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.end();
  }

  private async runNow(job: Job): Promise<Outcome> {
    if (this.isStopped) throw new ApiError('busyWithLargeRequests');
    const worker = (this.worker ??= this.start());
    const over = new AbortController();
    const ended = once(worker, 'exit', over).then(() => Promise.reject(new Error('The thread has ended')));
    try {
      worker.postMessage(job, 'request' in job.task ? movable(job.task.request.body) : []);
      const [outcome] = (await Promise.race([once(worker, 'message', over), ended])) as [Outcome];
      return outcome;
    } finally {
      over.abort();
    }
  }

  private start(): Worker {
    const worker = new Worker(new URL('thread-main.js', import.meta.url), { workerData: this.assembly });
    const forget = (): void => {
      if (this.worker === worker) this.worker = undefined;
    };
    return worker.on('error', forget).on('exit', forget);
  }

  private async end(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }
}
