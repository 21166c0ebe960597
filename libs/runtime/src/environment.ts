import { readFileSync } from 'node:fs';
import type { Variable } from './variables.js';

/** Reads settings. An empty variable counts as unset, and every complaint names the variable. */
export class Environment {
  constructor(private readonly variables: NodeJS.ProcessEnv = process.env) {}

  text(name: Variable): string | undefined {
    return this.variables[name]?.trim() || undefined;
  }

  integer(name: Variable, minimum: number, maximum: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= minimum && Number(text) <= maximum) return Number(text);
    throw badSetting(name, `must be a whole number from ${minimum} to ${maximum}, not "${text}"`);
  }

  choice<Choice extends string>(name: Variable, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    const choice = choices.find((candidate) => candidate === text?.toLowerCase());
    if (text !== undefined && !choice) throw badSetting(name, `must be one of ${choices.join(', ')}, not "${text}"`);
    return choice;
  }

  /** A comma list whose items each match a pattern. */
  list(name: Variable, pattern: Pick<RegExp, 'test'>, expected: string): string[] | undefined {
    const items = this.text(name)
      ?.split(',')
      .map((item) => item.trim());
    const bad = items?.find((item) => !pattern.test(item));
    if (bad !== undefined) throw badSetting(name, `must be ${expected}, not "${bad}"`);
    return items;
  }

  /** The content of the file that the variable names. */
  file(name: Variable): Buffer | undefined {
    const path = this.text(name);
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      throw badSetting(name, `cannot be read: ${(error as Error).message}`);
    }
  }
}

export const badSetting = (name: string, problem: string): Error => new Error(`${name} ${problem}`);

/** A URL that paths are put after, so it has no slash at its end. */
export function baseUrl(name: string, text: string): string {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.hash || url.username || url.password) {
    throw badSetting(name, 'must be an http:// or https:// URL without a query or credentials');
  }

  return url.origin + url.pathname.replace(/\/+$/, '');
}
