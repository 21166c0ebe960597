export type LogErrorCode =
  | 'logUnavailable'
  | 'outcomeUnknown'
  | 'diskFull'
  | 'storeLocked'
  | 'newerFormat'
  | 'copyUnfinished'
  | 'tooManyWaiting'
  | 'waitedTooLong'
  | 'eventTooLarge'
  | 'changeTooLarge'
  | 'idempotencyKeyReused'
  | 'positionNotReached'
  | 'positionBeyondLog';

/** Nothing was written, unless the code is `outcomeUnknown`. */
export class LogError extends Error {
  constructor(
    readonly code: LogErrorCode,
    readonly parameters: readonly (string | number)[] = [],
    cause?: unknown,
  ) {
    super([code, ...parameters, ...(cause instanceof Error ? [cause.message] : [])].join(': '), { cause });
  }
}
