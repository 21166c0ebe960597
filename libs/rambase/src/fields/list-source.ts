import type { Alphabet } from './alphabets.js';

export type SqlValue = string | number | null;

/** For `:now` and the like. A statement may leave any of them unused. */
export type NamedValues = Record<string, SqlValue>;

export type Bindings = SqlValue[] | [NamedValues, ...SqlValue[]];

/** An SQLite connection with the functions `fits_blanks`, `sort_key` and `searched`. Rows come as arrays. */
export interface SqlReader {
  rows<Row extends unknown[]>(sql: string, ...values: Bindings): Row[];
  /** The same, but never all in memory at once. */
  eachRow<Row extends unknown[]>(sql: string, ...values: Bindings): Iterable<Row>;
}

export interface ListField {
  type: 'text' | 'integer' | 'boolean' | 'time';
  /** What filters and sorting compare. Text is folded unless it is exact, and a boolean is 0 or 1. */
  sql: string;
  /** Text whose letter case counts. */
  isExact?: boolean;
  /** A text as it was written. */
  unfolded?: string;
  /** Text that people write, which sorts by the request's alphabet. */
  isProse?: boolean;
  /** That alphabet, once `inAlphabet` has given it. */
  alphabet?: Alphabet;
  /** Indexed columns that hold its `sortKey`. */
  storedKeys?: Record<Alphabet, string>;
  /** What to sort on instead: never null, and short enough for a page key. */
  sortBy?: string;
  /** The permission without which the field is withheld. */
  needs?: string;
  /** Values that only rows withheld without a permission have. To ask for one is refused, rather than to find nothing. */
  withheld?: { values: SqlValue[]; needs: string };
  /** One of the fields that together tell the items apart. */
  isIdentity?: boolean;
  /** For a field with several values: the table that has a row for each. A filter asks whether any fits. */
  eachOf?: string;
  /**
   * For a field where one value stands for many, as `order:read` does for `order:read:7`. A filter that looks for a text
   * also finds the start of it that `of` gives. `isWide` is SQL that tells whether a row has such a value.
   */
  wider?: { of(text: string): string | undefined; isWide: string };
  /** A boolean that may stand alone in a filter, as a named filter. */
  isKey?: boolean;
  /** A condition that the list keeps to, unless the filter names this field. */
  unlessNamed?: string;
}

/** What a list is made of: which rows, how to read one, and the fields that a caller may filter and sort on. */
export interface ListSource<Item> {
  table: string;
  where: string;
  values: SqlValue[];
  named?: NamedValues;
  /** The request's parameters that chose these rows, for its page keys to remember. */
  parameters?: Record<string, string | undefined>;
  /** An expression that gives the item as JSON. */
  item: string & { readonly shape?: Item };
  /** The identity settles the order. Where no field is marked as that, the first one is. */
  fields: Record<string, ListField>;
}
