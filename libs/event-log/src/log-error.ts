import type { LogErrorCode } from '#contract';

/** Nothing was written, unless the code is `outcomeUnknown`. */
export class LogError extends Error {
  constructor(
    readonly code: LogErrorCode | 'beingRebuilt',
    readonly parameters: readonly (string | number)[] = [],
    cause?: unknown,
  ) {
    super([code, ...parameters, ...(cause instanceof Error ? [cause.message] : [])].join(': '), { cause });
  }
}
