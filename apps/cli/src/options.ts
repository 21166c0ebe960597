import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ImportOptions, Promotion } from '#client';
import { print, printJson } from './terminal.js';

export const DIFFERENCES_FOUND = 2;
/** The same code: the command worked, and the answer is no. */
export const DENIED = DIFFERENCES_FOUND;
const AWAITS_APPROVAL = 3;

export interface OutputOptions {
  json?: boolean;
}

export interface CompanyOptions extends OutputOptions {
  db?: string;
}

export interface ExitCodeOption {
  exitCode?: boolean;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export const wholeNumbers = (text: string, earlier: number[] = []): number[] => [...earlier, wholeNumber(text)];

/** Only its form. The server knows the calendar and the time zone. */
export function date(text: string): string {
  if (/^\d{4}-\d\d-\d\d/.test(text)) return text;
  throw new InvalidArgumentError('It must be a date such as 2099-12-31, or a time such as 2099-12-31T16:00Z.');
}

export const withJson = (command: Command): Command => command.option('--json', 'print JSON, for a program to read');

export function companyCommand(
  program: Command,
  name: string,
  description: string,
  dbDefault = "the client's first",
): Command {
  const command = program.command(name).description(description);
  return withJson(command.option('--db <company>', `the company (default: ${dbDefault})`));
}

/** What `import` and `promote` share. */
export function withImportOptions(command: Command): Command {
  const stages = ['working', 'committed', 'deployed'];
  return command
    .option('--dry-run', 'show what would change, and exit with 1 if there are conflicts')
    .addOption(new Option('--stage <stage>', 'how far it goes in the target (default: deployed)').choices(stages))
    .option('--keep-newer', 'leave alone what is newer in the target, and list it')
    .option('--prune', 'delete what the target has and the source lacks')
    .option('--force', "overwrite the target's own changes, and accept what is older and new violations there");
}

export function exitCodeOfImport(
  { objectChanges, conflicts, awaitedCommitId }: Pick<Promotion, 'objectChanges' | 'conflicts' | 'awaitedCommitId'>,
  { dryRun, exitCode }: ImportOptions & ExitCodeOption,
): number {
  if (awaitedCommitId && !dryRun) return AWAITS_APPROVAL;
  if (exitCode && objectChanges.length > 0) return DIFFERENCES_FOUND;
  return conflicts.length > 0 ? 1 : 0;
}

export function report({ json }: OutputOptions, result: object, lines: string[]): void {
  if (json) printJson(result);
  else print(lines);
}

/** Commander takes any word for an option's value, and keeps only the last of several. Either would drop an input. */
export function refuseDoubtfulValues(command: Command): void {
  const flags = command.options.flatMap(({ short, long }) => [short, long]);

  for (const option of command.options.filter(({ required }) => required)) {
    const isRepeatable = option.parseArg === wholeNumbers;
    const refuse = (fault: string): never => command.error(`error: option '${option.flags}' ${fault}`);
    let isGiven = false;

    command.on(`option:${option.name()}`, (value: string) => {
      // A script's unset variable leaves an empty value if it is in quotes, and else lets the next option stand as one.
      if (!value.trim()) refuse('is empty. Give a value, or leave the option out.');
      if (flags.includes(value.split('=')[0]))
        refuse(`has no value before ${value}. Give one, or leave the option out.`);
      if (isGiven && !isRepeatable) refuse('is given more than once. Give one value.');
      isGiven = true;
    });
  }
}
