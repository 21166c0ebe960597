import { LRUCache } from 'lru-cache';
import { foldCase } from '#catalog';
import type { Database } from '#event-log';
import { sortKey, type Alphabet } from '#rambase';
import type { Meter } from '#runtime';

/** It allows for what a pattern may then do with the text. */
const CHARACTERS_PER_STEP = 25;

/** What the read model needs of SQL beyond SQLite's own. SQLite cannot be interrupted, but these can throw. */
export function addFunctions(database: Database, meter: Meter, search: (steps: number) => void): void {
  database.function('scanned', (rows: number) => (meter.spend(rows), 1));
  database.function('searched', (steps: number) => (search(steps), 1));

  const pure = { deterministic: true };
  const isCounted = (text: unknown): text is string => {
    if (typeof text === 'string') search(text.length / CHARACTERS_PER_STEP);
    return typeof text === 'string';
  };
  database.function('fold', pure, (text: unknown) => (isCounted(text) ? foldCase(text) : null));
  database.function('sort_key', pure, (folded: unknown, alphabet: Alphabet) =>
    isCounted(folded) ? sortKey(folded, alphabet) : null,
  );
  database.function('fits_blanks', pure, (text: unknown, patterns: string) =>
    Number(isCounted(text) && fitsBlanks(text, patterns)),
  );
}

/** A character without its case, or `null` for any one. */
type Blanks = (string | null)[];

const PARSED = new LRUCache<string, Blanks[]>({
  max: 500,
  maxSize: 1_000_000,
  sizeCalculation: (_, json) => json.length,
  memoMethod: (json) => (JSON.parse(json) as Blanks[]).map((one) => one.map((wanted) => wanted && foldCase(wanted))),
});

/**
 * Whether a text fits any of a JSON list of patterns, each a list of characters where `null` is any one.
 * GLOB cannot tell, since folding makes two characters of some, such as ß.
 */
function fitsBlanks(text: string, patterns: string): boolean {
  const characters = [...text.normalize('NFC')];
  const fitting = PARSED.memo(patterns).filter(({ length }) => length === characters.length);
  const folded = fitting.length > 0 ? characters.map(foldCase) : [];
  return fitting.some((blanks) => blanks.every((wanted, index) => wanted === null || wanted === folded[index]));
}
