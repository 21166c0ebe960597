import { condition, inAlphabet, joined, placeOf, type Alphabet, type Condition } from '../fields/index.js';
import type { FieldNames, ListField, SqlValue } from '../fields/index.js';
import { oneOf } from '../query.js';
import { WireError } from '../wire-error.js';

export interface SortTerm {
  sql: string;
  isDescending: boolean;
}

/** Reads `$orderby`. The list's identity comes last, so that the order is total. */
export function parseOrder(text: string, fields: FieldNames, alphabet: Alphabet): SortTerm[] {
  const terms = new Map<ListField, SortTerm>();
  for (const part of [...text.split(',').flatMap((part) => part.trim() || []), ...fields.identity]) {
    const [name = '', ...rest] = part.split(/\s+/);
    const field = fields.find(name);
    if (!field || field.eachOf) throw new WireError('parameterValue', ['$orderby', name, fields.sortable.join(', ')]);

    const isDescending = oneOf('$orderby', rest.join(' ') || 'asc', ['asc', 'desc']) === 'desc';
    if (!terms.has(field)) terms.set(field, { sql: sortSql(inAlphabet(field, alphabet)), isDescending });
  }
  return [...terms.values()];
}

function sortSql(field: ListField): string {
  const place = placeOf(field);
  if (!field.sortBy) return place;
  // A sort key is short already, but may be null.
  return place === field.sql ? field.sortBy : `coalesce(${place}, '')`;
}

export const reversed = (order: SortTerm[]): SortTerm[] =>
  order.map(({ sql, isDescending }) => ({ sql, isDescending: !isDescending }));

/** The rows that follow the one with these sort values. In this form an index on the first term can seek to them. */
export function following([first, ...rest]: SortTerm[], [value, ...values]: SqlValue[]): Condition {
  const { sql, isDescending } = first!;
  const beyond = (orEqual: string): Condition => condition(`${sql} ${isDescending ? '<' : '>'}${orEqual} ?`, value!);
  if (rest.length === 0) return beyond('');
  return joined('AND', [beyond('='), joined('OR', [beyond(''), following(rest, values)])]);
}
