import { once } from 'node:events';
import { createInterface } from 'node:readline/promises';

// Controls and direction overrides in a user's text could move the cursor or reorder what a reviewer reads.
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const safe = (line: string): string => line.replace(UNSAFE, escaped);

const safeText = (lines: string[]): string => lines.map((line) => `${safe(line)}\n`).join('');

export function print(lines: string[]): void {
  process.stdout.write(safeText(lines));
}

export function printError(lines: string[]): void {
  process.stderr.write(safeText(lines));
}

/** The escapes are JSON's own, so the text parses to the same value. */
export const jsonText = (value: unknown): string => safeText(JSON.stringify(value, null, 2).split('\n'));

export function printJson(value: unknown): void {
  process.stdout.write(jsonText(value));
}

/** Shows what long work is doing, on a terminal only, and clears the line afterwards. */
export async function withProgress<T>(
  status: string,
  work: (show: (status: string) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);

  const began = Date.now();
  const draw = (): void => {
    const line = `${safe(status)} … ${Math.floor((Date.now() - began) / 1000)} s`;
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  };
  const ticker = setInterval(draw, 200);
  try {
    return await work((next) => {
      status = next;
      draw();
    });
  } finally {
    clearInterval(ticker);
    process.stderr.write('\r\x1b[K');
  }
}

/** Only a person at a terminal is asked. */
export async function confirmed(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) return true;
  const dialogue = createInterface({ input: process.stdin, output: process.stderr });
  const closed = once(dialogue, 'close').then(() => '');
  const answer = await Promise.race([dialogue.question(`${question} [y/N] `).catch(() => ''), closed]);
  dialogue.close();
  return /^y(es)?$/i.test(answer.trim());
}
