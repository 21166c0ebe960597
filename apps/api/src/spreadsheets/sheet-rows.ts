import type { SheetRow } from '#catalog';
import { ApiError } from '#contract';
import { withoutFormulaGuards } from '#rambase';

export const MAX_FILE_MEBIBYTES = 10;
export const MAX_UNPACKED_MEBIBYTES = 64;

/** As far as a spreadsheet program goes. */
export const LAST_ROW = 2 ** 20;
export const LAST_COLUMN = 2 ** 14;

/** The header is not counted. */
const MAX_ROWS = 100_000;
const MAX_CELLS = 1_000_000;
/** An xlsx file stores a text once, however many cells show it. */
const MAX_CHARACTERS = 20_000_000;

export const sheetTooLarge = (): ApiError =>
  new ApiError('sheetTooLarge', [MAX_ROWS, MAX_CELLS, MAX_CHARACTERS, MAX_UNPACKED_MEBIBYTES]);

export interface Sheet {
  /** Its name in a workbook. */
  sheet: string | null;
  rows: SheetRow[];
}

/** Collects a sheet's cells, and stops before they are too many. Empty ones take no room. */
export class SheetRows {
  private readonly byNumber = new Map<number, SheetRow>();
  private cells = 0;
  private characters = 0;

  get all(): SheetRow[] {
    return [...this.byNumber.values()].sort((a, b) => a.number - b.number);
  }

  row(number: number): SheetRow | undefined {
    return this.byNumber.get(number);
  }

  put(number: number, place: number, given: string, width?: number): void {
    this.count(given.length);
    const text = withoutFormulaGuards(given.trim());
    if (text) this.store(number, place, text, width);
  }

  /** For the text of another cell, which must not be cleaned twice. */
  repeat(number: number, place: number, text: string): void {
    this.count(text.length);
    this.store(number, place, text);
  }

  count(characters: number): void {
    if ((this.characters += characters) > MAX_CHARACTERS) throw sheetTooLarge();
  }

  private store(number: number, place: number, text: string, width?: number): void {
    if (!this.byNumber.has(number)) this.byNumber.set(number, { number, cells: new Map(), width });
    this.byNumber.get(number)!.cells.set(place, text);
    if (++this.cells > MAX_CELLS || this.byNumber.size > MAX_ROWS + 1) throw sheetTooLarge();
  }
}
