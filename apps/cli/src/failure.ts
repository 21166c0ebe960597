import { ErrorId, RolebookError, SourceNotDeployed } from '#client';
import { printError, printJson } from './terminal.js';
import { faultLines, shortened } from './wording.js';

const OLDER_SERVER = 'That server is an older Rolebook. Upgrade it, or use the command line of its own release.';

const SECRET_SETTINGS = ['ROLEBOOK_CLIENT_SECRET', 'ROLEBOOK_ADMIN_SECRET', 'ROLEBOOK_TO_CLIENT_SECRET'];
const STALE_SECRET =
  'The service does not use the secret in its data folder. Set ROLEBOOK_ADMIN_SECRET as the service has it, or restart the service.';

export function reportWait({ message }: Error): void {
  printError([`rolebook: ${shortened(message).replace(/\.$/, '')}. Waiting, to try again.`]);
}

/** By error id, from the error's parameters. */
export type Wordings = Record<number, (parameters: string[]) => string>;

/** Throws a refusal on, in a command's own words where the server's advise an HTTP caller. `--json` keeps the server's. */
export const reworded =
  (wordings: Wordings) =>
  (error: unknown): never => {
    if (error instanceof RolebookError && error.body) {
      const { errorMessage, parameters } = error.body;
      error.message = wordings[errorMessage.errorMessageId]?.(parameters.map(({ value }) => value)) ?? error.message;
    }
    throw error;
  };

export async function reportFailure(error: Error, wantsJson: boolean): Promise<void> {
  const body = error instanceof RolebookError ? error.body : undefined;
  const message = await worded(error);
  const id = body ? ` (error ${body.errorMessage.errorMessageId})` : '';
  printError([`rolebook: ${shortened(message)}${id}`, ...faultLines('  - ', body?.innerErrors ?? [])]);
  if (body?.errorMessage.errorMessageId === ErrorId.VersionTooHigh) printError([OLDER_SERVER]);
  if (body?.errorMessage.errorMessageId === ErrorId.WrongSecret && !SECRET_SETTINGS.some((name) => process.env[name])) {
    printError([STALE_SECRET]);
  }
  const promotion = error instanceof SourceNotDeployed ? error.promotion : undefined;
  if (wantsJson) printJson({ error: body ?? { message }, promotion });
}

/** The log's errors are codes. Their wording is slow to load, so it is loaded only for them. */
async function worded(error: Error): Promise<string> {
  if (!('parameters' in error)) return error.message;
  const { ApiError } = await import('#contract');
  const cause = error.cause instanceof Error ? ` (${error.cause.message})` : '';
  return (ApiError.from(error)?.outsideHttp ?? error.message) + cause;
}
