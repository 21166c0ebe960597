import type { LogErrorCode } from '#contract';

/** Nothing was written, unless the code is `outcomeUnknown`. */
export class LogError extends Error {
  constructor(
    readonly code: LogErrorCode | 'beingRebuilt' | 'repeatTooLarge',
    readonly parameters: readonly (string | number)[] = [],
    cause?: unknown,
  ) {
    super([code, ...parameters, ...(cause instanceof Error ? [cause.message] : [])].join(': '), { cause });
  }
}

const REFUSALS: LogError['code'][] = ['logLoginRefused', 'logReadDenied', 'logWriteDenied', 'streamDeleted'];

/** The log answered, if only to say no. Waiting will not help, as it may in an outage. */
export const isRefusalByLog = (error: unknown): error is LogError =>
  error instanceof LogError && REFUSALS.includes(error.code);

const WRONG_LOGS: LogError['code'][] = ['logMissing', 'logLacksEvents', 'logReplaced', 'logFilesMixed', 'logMoved'];

/** It is not the expected log, so nothing may be answered for it, not even from a read model. */
export const isWrongLog = (error: unknown): error is LogError =>
  error instanceof LogError && WRONG_LOGS.includes(error.code);

const COMPANY_IN_STREAM = /(?<=^(\$\$)?rolebook(_register-relay)?-)(?!lease$).*/;

/** For words that anyone may read. A refusal names its stream, and that would tell the company. */
export function withoutCompany(error: Error): Error {
  if (!isRefusalByLog(error)) return error;
  const streams = error.parameters.map((stream) => `${stream}`.replace(COMPANY_IN_STREAM, '<COMPANY>'));
  return new LogError(error.code, streams);
}
