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

const SHOW_CURSOR = '\x1b[?25h';

/** Shows what long work is doing, on a terminal only, and clears the line afterwards. */
export async function withProgress<T>(
  text: string,
  work: (show: (text: string) => void) => Promise<T> | T,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);

  const { default: createSpinner } = await import('yocto-spinner');
  const writePastSpinner = process.stderr.write.bind(process.stderr);
  // A handler of Ctrl-C would not run before a backup or a rebuild had ended. With none, the cursor must stay visible.
  const spinner = createSpinner({ handleSignals: false }).start(safe(text));
  writePastSpinner(SHOW_CURSOR);
  try {
    return await work((next) => (spinner.text = safe(next)));
  } finally {
    spinner.stop();
  }
}

/** Only a person at a terminal is asked. Anything but "y" or "yes" says no, since it may be the next command, typed ahead. */
export async function confirmed(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) return true;
  const dialogue = createInterface({ input: process.stdin, output: process.stderr });
  const closed = once(dialogue, 'close').then(() => '');
  const answer = await Promise.race([dialogue.question(`${question} [y/N] `).catch(() => ''), closed]);
  dialogue.close();
  return /^y(es)?$/i.test(answer.trim());
}

/** Resolves at the first SIGTERM or Ctrl-C. Later ones are ignored, since npm passes on what the terminal has sent too. */
export function untilSignalled(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve());
  });
}
