import { stringify, type Options } from 'csv-stringify/sync';
import type { Column } from './csv-columns.js';
import { withFormulaGuards } from './formula-guard.js';

/** Without it, Excel reads UTF-8 as the machine's own code page. */
const BYTE_ORDER_MARK = '\uFEFF';
const PIECE_LENGTH = 64 * 1024;

/** Excel lets what is beyond this run on into other cells. */
const MAX_CELL_LENGTH = 32_767;
const CUT_MARK = '… (too long for a cell: the rest is in $format=json)';

/** A list as a spreadsheet, with a row for each item. It comes in pieces that are small however many items there are. */
export function* toCsv(items: Iterable<unknown>, columns: Column[], delimiter: ',' | ';'): Generator<string> {
  // A row of one empty cell would be a blank line, which readers pass over.
  const quoted_empty = columns.length === 1 || undefined;
  const options: Options = { delimiter, record_delimiter: 'windows', quoted_match: /[\r\n]/, quoted_empty };
  yield BYTE_ORDER_MARK + stringify([columns.map(({ header }) => header)], options);

  let [rows, length] = [[] as string[][], 0];
  for (const item of items) {
    const row = columns.map((column) => cellOf(column.valueIn(item)));
    rows.push(row);
    length += row.reduce((sum, cell) => sum + cell.length + 1, 0);
    if (length < PIECE_LENGTH) continue;
    yield stringify(rows, options);
    [rows, length] = [[], 0];
  }
  yield stringify(rows, options);
}

function cellOf(value: unknown): string {
  if (typeof value === 'number') return `${value}`;
  const text = withFormulaGuards(textOf(value));
  return text.length <= MAX_CELL_LENGTH ? text : text.slice(0, MAX_CELL_LENGTH - CUT_MARK.length) + CUT_MARK;
}

function textOf(value: unknown): string {
  if (value === null) return '';
  if (Array.isArray(value)) return value.map(textOf).join('\n');
  return typeof value === 'string' ? value : JSON.stringify(value);
}
