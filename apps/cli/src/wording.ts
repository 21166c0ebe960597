/** A server lists 20 faults and then a word on the rest, but one of an older release lists them all. */
const MAX_FAULTS = 21;
const MAX_LINE_LENGTH = 1000;

export const timeOf = (time: string): string => `${time.slice(0, 16).replace('T', ' ')} UTC`;

/** For a command that is shown as the next step, so that it goes to the same company. */
export const dbFlag = (company: string | undefined): string => (company ? ` --db ${company}` : '');

export const shortened = (line: string): string =>
  line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH).toWellFormed()}…` : line;

/** As many as a person will read. */
export function faultLines(prefix: string, faults: { message: string }[]): string[] {
  const shown = faults.length > MAX_FAULTS ? faults.slice(0, MAX_FAULTS - 1) : faults;
  const rest = shown === faults ? [] : [`… and ${faults.length - shown.length} more, which --json lists.`];
  return [...shown.map(({ message }) => shortened(message)), ...rest].map((line) => prefix + line);
}
