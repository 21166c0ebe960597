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
