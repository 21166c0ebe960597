import { ApiError } from '#contract';

/** Runs wire code by itself, and throws what a caller of the API would be told. */
export function worded<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw ApiError.from(error) ?? error;
  }
}
