import { ErrorId, type Conflict } from '#client';
import { counted } from '#runtime';

/** Today's server lists 20 faults and then a word on the rest. An older one lists them all. */
const MAX_FAULTS = 21;
const MAX_LINE_LENGTH = 1000;

export const shortened = (line: string): string =>
  line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH).toWellFormed()}…` : line;

/** As many as a person will read. */
export function faultLines(prefix: string, faults: { message: string }[]): string[] {
  const shown = faults.length > MAX_FAULTS ? faults.slice(0, MAX_FAULTS - 1) : faults;
  const rest = shown === faults ? [] : [`… and ${faults.length - shown.length} more, which --json lists.`];
  return [...shown.map(({ message }) => shortened(message)), ...rest].map((line) => prefix + line);
}

export function countedConflicts(conflicts: Conflict[]): string {
  const isCut = conflicts.at(-1)?.errorMessageId === ErrorId.MoreFaults;
  return isCut ? `more than ${counted(conflicts.length - 1, 'conflict')}` : counted(conflicts.length, 'conflict');
}
