import { LogError } from '#event-log';

const REFUSALS: LogError['code'][] = ['logLoginRefused', 'logReadDenied', 'logWriteDenied', 'streamDeleted'];

/** The log answered, if only to say no. Waiting will not help, as it may in an outage. */
export const isRefusalByLog = (error: unknown): error is LogError =>
  error instanceof LogError && REFUSALS.includes(error.code);
