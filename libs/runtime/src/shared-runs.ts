/** Runs one job, never twice at once. Callers that arrive together share a run, which begins after they all asked. */
export class SharedRuns<T> {
  private running: Promise<unknown> = Promise.resolve();
  private queued: Promise<T> | undefined;

  constructor(private readonly job: () => Promise<T>) {}

  next(): Promise<T> {
    const run = (): Promise<T> => {
      this.queued = undefined;
      return (this.running = this.job());
    };
    return (this.queued ??= this.running.then(run, run));
  }

  /** Waits for the run that is under way and the one that is queued, however they end. */
  async afterAll(): Promise<void> {
    await Promise.allSettled([this.running, this.queued]);
  }
}
