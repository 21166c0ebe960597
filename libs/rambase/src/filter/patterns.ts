import { foldCase } from '#catalog';
import { beginningWith, condition, joined, type Condition, type ListField, type SqlValue } from '../fields/index.js';
import { WireError } from '../wire-error.js';

/** A character of a quoted value. It is special if it is an unescaped `*`, `?` or `,`. */
interface Piece {
  character: string;
  isSpecial: boolean;
}

export type Pattern = Piece[];

const count = (pattern: Pattern, special: string): number =>
  pattern.filter(({ character, isSpecial }) => isSpecial && character === special).length;

export const hasWildcards = (pattern: Pattern): boolean => count(pattern, '*') + count(pattern, '?') > 0;

export const textOf = (pattern: Pattern): string => pattern.map(({ character }) => character).join('');

/** A caller's text in the form that the field's SQL has. */
export const comparable = ({ isExact }: ListField, text: string): string => (isExact ? text : foldCase(text));

export function readPattern({ isExact }: ListField, text: string): Pattern {
  return [...(isExact ? text : text.normalize('NFC')).matchAll(/\\([*?,\\])|./gsu)].map(([whole, escaped]) => ({
    character: escaped ?? whole,
    isSpecial: escaped === undefined && '*?,'.includes(whole),
  }));
}

/** The items of a comma list, without the spaces around them. A text without commas is its own one item. */
export function listItems(pattern: Pattern): Pattern[] {
  const items: Pattern[] = [[]];
  for (const piece of pattern) {
    if (piece.isSpecial && piece.character === ',') items.push([]);
    else items.at(-1)!.push(piece);
  }

  for (const item of items) {
    if (count(item, '*') > 0 && count(item, '?') > 0) throw new WireError('wildcardsMixed');
    if (count(item, '*') > 2) throw new WireError('tooManyAsterisks');
  }
  const isInk = ({ character }: Piece): boolean => character !== ' ';
  return items.length === 1
    ? items
    : items.map((item) => item.slice(item.findIndex(isInk), item.findLastIndex(isInk) + 1));
}

const isWildcard = ({ character, isSpecial }: Piece): boolean => isSpecial && character !== ',';

/** The alternatives for fitting one of some patterns. All those of `?` alone share one call, and a repeat costs nothing. */
export function matchesAny(field: ListField, patterns: Pattern[]): Condition[] {
  const distinct = [...new Map(patterns.map((pattern) => [JSON.stringify(pattern), pattern])).values()];
  const isBlanks = (pattern: Pattern): boolean => field.unfolded !== undefined && count(pattern, '*') === 0;
  const globs = distinct.filter((pattern) => !isBlanks(pattern)).map((pattern) => globbed(field, pattern));
  const blanks = distinct
    .filter(isBlanks)
    .map((pattern) => pattern.map((piece) => (isWildcard(piece) ? null : piece.character)));
  return blanks.length > 0 ? [...globs, condition(`fits_blanks(${field.unfolded}, ?)`, JSON.stringify(blanks))] : globs;
}

function globbed(field: ListField, pattern: Pattern): Condition {
  const glob = pattern.map((piece) => (isWildcard(piece) ? piece.character : globLiteral(piece.character))).join('');
  const fits = condition(`${field.sql} GLOB ?`, comparable(field, glob));
  const prefix = textOf(hasWildcards(pattern) ? pattern.slice(0, pattern.findIndex(isWildcard)) : pattern);
  return field.type === 'text' && prefix ? joined('AND', [startsWith(field, prefix), fits]) : fits;
}

export const startsWith = (field: ListField, text: string): Condition => beginningWith(field, comparable(field, text));

export const endsWith = (field: ListField, text: string): Condition =>
  condition(`${field.sql} GLOB ?`, `*${globLiteral(comparable(field, text))}`);

export const contains = (field: ListField, text: string): Condition =>
  condition(`instr(${field.sql}, ?) > 0`, comparable(field, text));

function globLiteral(text: string): string {
  return text.replace(/[*?[]/g, '[$&]');
}

/** The values that stand for some of these besides themselves. See `ListField.wider`. */
export const widerValues = ({ wider }: ListField, values: SqlValue[]): string[] =>
  values.flatMap((value) => (typeof value === 'string' && wider?.of(value)) || []);

/** The alternatives for being a value that stands for something which fits one of these patterns. */
export function widerMatches(field: ListField, patterns: Pattern[]): Condition[] {
  const starts = patterns.flatMap((pattern) =>
    widerValues(field, [textOf(pattern)]).map((start) => pattern.slice(0, [...start].length)),
  );
  return matchesAny(field, starts).map((fits) => joined('AND', [fits, condition(field.wider!.isWide)]));
}
