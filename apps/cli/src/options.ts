import { InvalidArgumentError, type Command } from 'commander';
import { print, printJson } from './terminal.js';

export const DIFFERENCES_FOUND = 2;

export interface OutputOptions {
  json?: boolean;
}

export interface CompanyOptions extends OutputOptions {
  db?: string;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export const withJson = (command: Command): Command => command.option('--json', 'print JSON, for a program to read');

export function companyCommand(program: Command, nameAndArguments: string, description: string): Command {
  const command = program.command(nameAndArguments).description(description);
  return withJson(command.option('--db <company>', "the company (default: the client's first)"));
}

export function report({ json }: OutputOptions, result: object, lines: string[]): void {
  if (json) printJson(result);
  else print(lines);
}
