/** Stops waiting for the work, which itself goes on. */
export function withTimeout<T>(
  work: Promise<T>,
  ms: number,
  failure: () => Error = () => new Error(`No answer within ${ms} ms`),
): Promise<T> {
  return untilStalled(() => work, ms, failure);
}

/** Waits for as long as the work keeps reporting progress. */
export function untilStalled<T>(
  work: (noteProgress: () => void) => Promise<T>,
  ms: number,
  failure: () => Error = () => new Error(`No progress for ${ms} ms`),
): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(failure()), ms);
    void work(() => timer.refresh())
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
