/** Stops waiting for the work, which itself goes on. */
export function withTimeout<T>(
  work: Promise<T>,
  ms: number,
  failure: () => Error = () => new Error(`No answer within ${ms} ms`),
): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(failure()), ms);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Waits for as long as the work keeps reporting progress. */
export function untilStalled<T>(work: (noteProgress: () => void) => Promise<T>, ms: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`No progress for ${ms} ms`)), ms);
    void work(() => timer.refresh())
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
