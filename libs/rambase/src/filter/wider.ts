import type { ListField, SqlValue } from '../lists/list-source.js';
import { condition, joined, type Condition } from './condition.js';
import { matchesAny, textOf, type Pattern } from './patterns.js';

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
