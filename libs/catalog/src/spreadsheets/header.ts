import { nameKey, Refusal } from '../core.js';

/** The first of each kind is required. */
export const COLUMNS = {
  roles: ['Role', 'Description', 'Level', 'Module', 'Duty', 'Duty level', 'Permission'],
  people: ['Username', 'Name', 'First name', 'Email', 'Level', 'Role', 'Valid from', 'Valid to'],
} as const;

export type SheetKind = keyof typeof COLUMNS;
export type Column = (typeof COLUMNS)[SheetKind][number];

/** A row that is not empty, whatever the file's format. */
export interface SheetRow {
  /** As a spreadsheet program shows it. */
  number: number;
  /** Those with text, trimmed, by their place from 0. */
  cells: Map<number, string>;
  /** How many cells it has, in a format that spells out the empty ones. */
  width?: number;
  /** One of its cells spans several columns, so it is unclear which has the value. */
  isMergedAcross?: boolean;
}

export interface Header {
  kind: SheetKind;
  row: SheetRow;
  /** By place. */
  columns: Map<number, Column>;
}

/** A title or a note may stand above the header. */
export const HEADER_WITHIN_ROWS = 20;

const keyOf = (text: string): string => nameKey(text).replace(/[ _-]/g, '');

const KNOWN = new Map([...COLUMNS.roles, ...COLUMNS.people].map((column) => [keyOf(column), column]));

const belongsTo = (kind: SheetKind, column: Column): boolean => (COLUMNS[kind] as readonly Column[]).includes(column);

const columnsIn = ({ cells }: SheetRow): Column[] =>
  [...cells.values()].flatMap((text) => KNOWN.get(keyOf(text)) ?? []);

/** The first of the top rows that names the most columns, and how many that is. */
export function likelyHeader(rows: SheetRow[]): { row: SheetRow | undefined; known: number } {
  const counts = rows.slice(0, HEADER_WITHIN_ROWS).map((row) => columnsIn(row).length);
  const known = Math.max(0, ...counts);
  return { row: known > 0 ? rows[counts.indexOf(known)] : undefined, known };
}

export function headerOf(rows: SheetRow[]): Header {
  const { row } = likelyHeader(rows);
  if (!row) throw new Refusal('headerMissing', [COLUMNS.roles.join(', '), COLUMNS.people.join(', ')]);

  const found = columnsIn(row);
  const count = (kind: SheetKind): number => found.filter((column) => belongsTo(kind, column)).length;
  const kind = found.includes('Username') || count('people') > count('roles') ? 'people' : 'roles';

  const columns = new Map<number, Column>();
  const unknown: string[] = [];
  const has = (column: Column): boolean => [...columns.values()].includes(column);
  for (const [place, text] of row.cells) {
    const column = KNOWN.get(keyOf(text));
    if (!column || !belongsTo(kind, column)) unknown.push(`"${text}"`);
    else if (has(column)) throw new Refusal('columnRepeated', [column]).inRow(row.number);
    else columns.set(place, column);
  }

  // A misspelt "Valid to" that was passed over would give a role for good.
  if (unknown.length > 0) {
    throw new Refusal('columnUnknown', [unknown.join(', '), COLUMNS[kind].join(', ')]).inRow(row.number);
  }
  if (!has(COLUMNS[kind][0])) throw new Refusal('columnMissing', [COLUMNS[kind][0]]).inRow(row.number);
  return { kind, row, columns };
}
