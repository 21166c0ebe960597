import { LRUCache } from 'lru-cache';
import { foldCase } from '#catalog';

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
export function fitsBlanks(text: string, patterns: string): boolean {
  const characters = [...text.normalize('NFC')];
  const fitting = PARSED.memo(patterns).filter(({ length }) => length === characters.length);
  const folded = fitting.length > 0 ? characters.map(foldCase) : [];
  return fitting.some((blanks) => blanks.every((wanted, index) => wanted === null || wanted === folded[index]));
}
