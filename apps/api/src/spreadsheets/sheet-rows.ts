import type { SheetRow } from '#catalog';
import { withoutFormulaGuards } from '#rambase';
import { MAX_CELLS, MAX_CHARACTERS, MAX_ROWS, sheetTooLarge } from './limits.js';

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
    if (++this.cells > MAX_CELLS || this.byNumber.size > MAX_ROWS) throw sheetTooLarge();
  }
}
