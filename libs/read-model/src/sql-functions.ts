import { foldCase } from '#catalog';
import type { Database } from '#event-log';
import { sortKey, type Alphabet } from '#rambase';
import { fitsBlanks } from './fits-blanks.js';

/** What lists need of SQL beyond SQLite's own. */
export function addListFunctions(database: Database): void {
  const pure = { deterministic: true };
  database.function('fold', pure, (text: unknown) => (typeof text === 'string' ? foldCase(text) : null));
  database.function('sort_key', pure, (folded: unknown, alphabet: Alphabet) =>
    typeof folded === 'string' ? sortKey(folded, alphabet) : null,
  );
  database.function('fits_blanks', pure, (text: unknown, pattern: string) => Number(fitsBlanks(text, pattern)));
}
