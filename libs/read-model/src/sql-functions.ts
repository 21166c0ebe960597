import { foldCase } from '#catalog';
import type { Database } from '#event-log';
import { fitsBlanks } from './fits-blanks.js';

/** What lists need of SQL beyond SQLite's own. */
export function addListFunctions(database: Database): void {
  const pure = { deterministic: true };
  database.function('fold', pure, (text: unknown) => (typeof text === 'string' ? foldCase(text) : null));
  database.function('fits_blanks', pure, (text: unknown, pattern: string) => Number(fitsBlanks(text, pattern)));
}
