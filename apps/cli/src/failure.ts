import { ErrorId, RolebookError } from '#client';
import { faultLines, shortened } from './brief.js';
import { printError, printJson } from './terminal.js';

const OLDER_SERVER = 'That server is an older Rolebook. Upgrade it, or use the command line of its own release.';

export function reportWait({ message }: Error): void {
  printError([`rolebook: ${shortened(message).replace(/\.$/, '')}. Waiting, to try again.`]);
}

export async function reportFailure(error: Error, wantsJson: boolean): Promise<void> {
  const body = error instanceof RolebookError ? error.body : undefined;
  const message = await worded(error);
  const id = body ? ` (error ${body.errorMessage.errorMessageId})` : '';
  printError([`rolebook: ${shortened(message)}${id}`, ...faultLines('  - ', body?.innerErrors ?? [])]);
  if (body?.errorMessage.errorMessageId === ErrorId.VersionTooHigh) printError([OLDER_SERVER]);
  if (wantsJson) printJson({ error: body ?? { message } });
}

/** The log's errors are codes. Their wording is slow to load, so it is loaded only for them. */
async function worded(error: Error): Promise<string> {
  if (!('parameters' in error)) return error.message;
  const { ApiError } = await import('#contract');
  const cause = error.cause instanceof Error ? ` (${error.cause.message})` : '';
  return (ApiError.from(error)?.outsideHttp ?? error.message) + cause;
}
