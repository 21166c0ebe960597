import { WireError } from './wire-error.js';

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
