const MAX_LINE_LENGTH = 1000;

export const timeOf = (time: string): string => `${time.slice(0, 16).replace('T', ' ')} UTC`;

/** For a command that is shown as the next step, so that it goes to the same company. */
export const dbFlag = (company: string | undefined): string => (company ? ` --db ${company}` : '');

export const shortened = (line: string): string =>
  line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH).toWellFormed()}…` : line;

export const faultLines = (prefix: string, faults: { message: string }[]): string[] =>
  faults.map(({ message }) => prefix + shortened(message));
