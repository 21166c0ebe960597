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

const isOneOf =
  (...codes: LogError['code'][]) =>
  (error: unknown): error is LogError =>
    error instanceof LogError && codes.includes(error.code);

export const isDenial = isOneOf('logReadDenied', 'logWriteDenied');

/** Someone has done this to one stream, and it says nothing of the others. */
export const isSpoiledStream = isOneOf('streamDeleted', 'streamLimited', 'foreignEvent');

/** The log answered, if only to say no. Waiting will not help, as it may in an outage. */
export const isRefusalByLog = (error: unknown): error is LogError =>
  isDenial(error) || isSpoiledStream(error) || isOneOf('logLoginRefused', 'appendLimitLowered')(error);

/** It is not the expected log, so nothing may be answered for it, not even from a read model. */
export const isWrongLog = isOneOf(
  'logMissing',
  'logLacksEvents',
  'logReplaced',
  'logFilesMixed',
  'logMoved',
  'logOfAnother',
);

/** Companies are in upper case, and the rest of a stream's name never is. */
const COMPANY_IN_STREAM = /(?<=-)(?<!sign-outs-)[A-Z\d][A-Z\d_-]*$/;

/** For words that anyone may read. A refusal names its stream, and that would tell the company. */
export function withoutCompany(error: Error): Error {
  if (!isRefusalByLog(error)) return error;
  const [first, ...others] = error.parameters;
  const stream = first === undefined ? [] : [`${first}`.replace(COMPANY_IN_STREAM, '<COMPANY>')];
  // Another program's type of event could tell anything.
  return new LogError(error.code, [...stream, ...(error.code === 'foreignEvent' ? others.with(-1, '<TYPE>') : others)]);
}
