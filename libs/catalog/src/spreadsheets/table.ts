import { countOf, MAX_FAULTS, nameKey, nameOrNull, Refusal, within, type Range } from '../core.js';
import { COLUMNS, type Column, type Header, type SheetRow } from './header.js';

export interface Row {
  number: number;
  /** An empty cell is absent. */
  cells: Partial<Record<Column, string>>;
}

/** The rows that name one role, duty, module or user. */
export interface Group {
  /** As the first of them spells it. */
  name: string;
  rows: [Row, ...Row[]];
}

/** What a formula shows when it has failed, such as #N/A or #REF!. */
const FAILED_FORMULA = /^(#(N\/A|I\/T|NV|[\p{Lu}/0_]{3,20}[!?])|Err:\d{3})$/u;

/** The rows below a header, and the faults found in them so far. */
export class Table {
  readonly faults = new RowFaults();
  readonly rows: Row[];

  constructor(
    private readonly header: Header,
    sheetRows: SheetRow[],
    /** For a number or a level's name. */
    private readonly levelIn: (text: string) => number | undefined,
  ) {
    for (const row of sheetRows) {
      if (row.number < header.row.number && this.looksLikeData(row))
        this.faults.add(row.number, new Refusal('rowAboveHeader'));
    }
    this.rows = sheetRows.filter(({ number }) => number > header.row.number).map((row) => this.named(row));
    if (this.rows.length === 0) throw new Refusal('noRows');
  }

  has(column: Column): boolean {
    return [...this.header.columns.values()].includes(column);
  }

  /** A row that fills any of the first columns must fill the second. */
  requireFor(columns: Column[], needed: Column): void {
    for (const row of this.rows) {
      const filled = row.cells[needed] === undefined && columns.find((column) => row.cells[column] !== undefined);
      if (filled && !this.faults.isInAny([row]))
        this.faults.add(row.number, new Refusal('cellNeeded', [needed, filled]));
    }
  }

  /** By the key of the name in that column, in order of first appearance. */
  groupedBy(column: Column): Map<string, Group> {
    const groups = new Map<string, Group>();
    for (const row of this.rows) {
      const name = this.read(row, column, (text) => nameIn(column, text));
      if (name === undefined) continue;
      const group = groups.get(nameKey(name));
      if (group) group.rows.push(row);
      else groups.set(nameKey(name), { name, rows: [row] });
    }
    return groups;
  }

  /** Gives `undefined` for a cell that is empty or refused. */
  read<Value>(row: Row, column: Column, check: (text: string) => Value): Value | undefined {
    const text = row.cells[column];
    return text === undefined ? undefined : this.faults.attempt(row.number, () => check(text));
  }

  /** The one value that a group gives in a column. It may stand in any of its rows, or in all. */
  agreed<Value>({ name, rows }: Group, column: Column, check: (text: string) => Value): Value | undefined {
    let first: { row: Row; value: Value } | undefined;
    for (const row of rows) {
      const value = this.read(row, column, check);
      if (value === undefined) continue;
      first ??= { row, value };
      if (value !== first.value)
        this.faults.add(row.number, new Refusal('rowsDisagree', [column, name, first.row.number]));
    }
    return first?.value;
  }

  agreedLevel(group: Group, column: Column, range: Range): number | undefined {
    return this.agreed(group, column, (text) => {
      const level = this.levelIn(text);
      if (level === undefined) throw new Refusal('notLevel', [column, text]);
      return within(column, level, range);
    });
  }

  /** A sheet that is sorted with its header has such rows, and to pass over one would take a duty from its role. */
  private looksLikeData({ cells }: SheetRow): boolean {
    const { columns, kind } = this.header;
    return cells.size > 1 && [...cells.keys()].some((place) => columns.get(place) === COLUMNS[kind][0]);
  }

  /** As where two files are joined. A single column could be a role's real name. */
  private repeatsHeader({ cells }: SheetRow): boolean {
    const names = [...this.header.row.cells];
    return names.length > 1 && names.every(([place, name]) => cells.get(place)?.toLowerCase() === name.toLowerCase());
  }

  private named(sheetRow: SheetRow): Row {
    const { number, cells, width, isMergedAcross } = sheetRow;
    const { columns } = this.header;
    const row: Row = { number, cells: {} };
    if (isMergedAcross || this.repeatsHeader(sheetRow)) {
      this.faults.add(number, new Refusal(isMergedAcross ? 'mergedAcross' : 'headerRepeated'));
      return row;
    }

    for (const [place, text] of cells) {
      const column = columns.get(place);
      if (!column) this.faults.add(number, new Refusal('cellWithoutColumn', [text, place + 1]));
      else if (FAILED_FORMULA.test(text)) this.faults.add(number, new Refusal('formulaFailed', [column, text]));
      else row.cells[column] = text;
    }

    const needed = Math.max(...columns.keys()) + 1;
    if (width !== undefined && width < needed) this.faults.add(number, new Refusal('rowTooShort', [width, needed]));
    return row;
  }
}

export function nameIn(column: Column, text: string): string {
  const name = nameOrNull(column, text);
  if (name === null) throw new Refusal('required', [column]);
  return name;
}

/** Gathers a sheet's faults, so that one attempt tells of them all. */
export class RowFaults {
  private readonly faults: Refusal[] = [];
  private readonly rows = new Set<number>();

  add(row: number, fault: Refusal): void {
    this.rows.add(row);
    if (this.faults.push(fault.inRow(row)) === MAX_FAULTS) this.assertNone();
  }

  /** Gives `undefined` if the work is refused. */
  attempt<Result>(row: number, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.add(row, error);
      return undefined;
    }
  }

  /** To judge what such rows add up to would only blame them for what was left out. */
  isInAny(rows: { number: number }[]): boolean {
    return rows.some(({ number }) => this.rows.has(number));
  }

  assertNone(): void {
    const inOrder = this.faults.toSorted((a, b) => a.row! - b.row!);
    if (inOrder.length > 0) throw new Refusal('spreadsheetFaults', [countOf(inOrder)], inOrder);
  }
}
