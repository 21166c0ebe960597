import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { ApiError } from '#contract';
import type { Assembly } from '../app.js';
import { movable, type Job, type Outcome, type ThreadData } from './jobs.js';

const MAX_WAITING = 100;
/** A thread takes a second to start, and keeps the memory of its largest job. */
const IDLE_MS = 60_000;

/** A worker thread that is there when needed. It takes one job at a time, so that their memory does not add up. */
export class Thread {
  private worker: Worker | undefined;
  private last: Promise<unknown> = Promise.resolve();
  private ending: Promise<unknown> = Promise.resolve();
  private unfinished = 0;
  private hasFailed = false;
  private idle: NodeJS.Timeout | undefined;
  private readonly stopFlag = new Uint8Array(new SharedArrayBuffer(1));

  constructor(private readonly assembly: Assembly) {}

  get isBusy(): boolean {
    return this.unfinished > 0;
  }

  get isFull(): boolean {
    return this.unfinished > MAX_WAITING;
  }

  /** Starts it ahead of a job. One that has failed is left for a job to start again, which reports the failure. */
  prepare(): void {
    void this.ending.then(() => {
      if (!this.stopFlag[0] && !this.hasFailed) this.worker ??= this.start();
    });
  }

  /** `makeJob` is called when its turn has come, and may throw to give the turn up. */
  async run(makeJob: () => Job): Promise<Outcome> {
    this.unfinished++;
    clearTimeout(this.idle);
    const outcome = this.last.then(() => this.ending).then(() => this.runNow(makeJob()));
    this.last = outcome.catch(() => undefined);
    try {
      return await outcome;
    } finally {
      if (--this.unfinished === 0) this.idle = setTimeout(() => this.end(), IDLE_MS).unref();
    }
  }

  /** A change that is still being decided is given up, and one that is being appended lands. */
  async stop(): Promise<void> {
    Atomics.store(this.stopFlag, 0, 1);
    this.end();
    await this.ending;
  }

  private async runNow(job: Job): Promise<Outcome> {
    if (this.stopFlag[0]) throw new ApiError('busyWithLargeRequests');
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
    const workerData: ThreadData = { assembly: this.assembly, stopFlag: this.stopFlag };
    const worker = new Worker(new URL('thread-main.js', import.meta.url), { workerData });
    const forget = (): void => {
      if (this.worker === worker) this.worker = undefined;
    };
    this.hasFailed = false;
    worker.on('error', () => (this.hasFailed = true));
    return worker.on('error', forget).on('exit', forget);
  }

  /** It is asked to end: terminating a thread in the middle of a call to SQLite aborts the whole process. */
  private end(): void {
    const { worker } = this;
    if (!worker) return;
    this.worker = undefined;
    this.ending = new Promise((resolve) => worker.once('exit', resolve));
    worker.postMessage('end');
  }
}
