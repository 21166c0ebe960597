import { WireError } from './wire-error.js';

export const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+ ]\d\d(?::?\d\d)?)?)?$/i;

/** A request's query parameters. Names match in any letter case, and an empty value counts as absent. */
export class Query {
  readonly entries: [name: string, value: string][];

  constructor(search: string) {
    this.entries = search ? [...new URLSearchParams(search)] : [];
  }

  /** The value as sent, even if it is empty. */
  raw(name: string): string | undefined {
    let found: string | undefined;
    for (const [key, value] of this.entries) {
      if (key.toLowerCase() !== name.toLowerCase()) continue;
      if (found !== undefined && found !== value) throw new WireError('parameterRepeated', [name]);
      found = value;
    }
    return found;
  }

  text(name: string): string | undefined {
    return this.raw(name)?.trim() || undefined;
  }

  integer(name: string): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : wholeNumber(name, text);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : oneOf(name, text, choices);
  }

  flag(name: string): boolean {
    const choice = this.choice(name, ['true', 'false', '1', '0']);
    return choice === 'true' || choice === '1';
  }
}

export function wholeNumber(name: string, text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new WireError('parameterNumber', [name, text]);
  return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
}

export function oneOf<Choice extends string>(name: string, text: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((candidate) => candidate.toLowerCase() === text.toLowerCase());
  if (choice === undefined) throw new WireError('parameterValue', [name, text, choices.join(', ')]);
  return choice;
}

/** The time in UTC, as events carry it. A time without an offset is UTC, and an unescaped + has become a space. */
export function isoTime(name: string, text: string): string {
  const [, date, time = '00:00', zone = 'Z'] = ISO_TIME.exec(text.trim()) ?? [];
  const offset = zone
    .toUpperCase()
    .replace(' ', '+')
    .replace(/^([-+]\d\d)$/, '$1:00');
  const instant = new Date(`${date}T${time}${offset}`);

  // Date would roll 30 February over into March.
  const isReal = !Number.isNaN(instant.getTime()) && new Date(date!).toISOString().startsWith(date!);
  if (!isReal || !/^\d{4}-/.test(instant.toISOString())) throw new WireError('parameterTime', [name, text]);
  return instant.toISOString();
}
