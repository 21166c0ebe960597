import type { Alphabet } from './alphabets.js';
import { condition, joined, type Condition } from './condition.js';
import type { ListField, SqlValue } from './list-source.js';
import { sortKey, sortKeyPrefix } from './sort-key.js';

export const inAlphabet = (field: ListField, alphabet: Alphabet): ListField =>
  field.isProse ? { ...field, alphabet } : field;

/** What gives a field's place in an order. Text that is not prose has no alphabet, and goes by code point. */
export function placeOf({ sql, alphabet, storedKeys }: ListField): string {
  return alphabet ? (storedKeys?.[alphabet] ?? `sort_key(${sql}, '${alphabet}')`) : sql;
}

/** `<`, `<=`, `>` or `>=` with a value or another field. It agrees with `$orderby`, so a caller can page by it. */
export function inOrder(field: ListField, operator: string, other: ListField | SqlValue): Condition {
  const left = `${placeOf(field)} ${operator}`;
  if (other !== null && typeof other === 'object') return condition(`${left} ${placeOf(other)}`);
  return condition(`${left} ?`, field.alphabet && typeof other === 'string' ? sortKey(other, field.alphabet) : other);
}

// A text has no index of its own, since each index costs a create a page. These two lead a filter to its key's.

/** The alternatives for being one of some values. A list is one lookup, however long it is. */
export function among({ sql, alphabet = 'eng', storedKeys }: ListField, values: SqlValue[]): Condition[] {
  const present = values.filter((value) => value !== null);
  const isIn = (column: string, all: SqlValue[]): Condition =>
    condition(`${column} IN (${all.map(() => '?').join(', ')})`, ...all);
  const keys = (): string[] => present.map((value) => sortKey(String(value), alphabet));
  const tests = [...(storedKeys ? [isIn(storedKeys[alphabet], keys())] : []), isIn(sql, present)];
  return [
    ...(present.length > 0 ? [joined('AND', tests)] : []),
    ...(present.length < values.length ? [condition(`${sql} IS NULL`)] : []),
  ];
}

/** As a range, which an index can serve. No UTF-8 text holds the byte F5, so it sorts after any that follows. */
export function beginningWith({ sql, alphabet = 'eng', storedKeys }: ListField, folded: string): Condition {
  const range = (column: string, prefix: string): Condition =>
    condition(`${column} >= ? AND ${column} < (? || CAST(x'F5' AS TEXT))`, prefix, prefix);
  const ofKey = storedKeys ? [range(storedKeys[alphabet], sortKeyPrefix(folded, alphabet))] : [];
  return joined('AND', [...ofKey, range(sql, folded)]);
}
