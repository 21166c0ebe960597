import { Refusal, type SheetRow } from '#catalog';
import { LAST_ROW, SheetRows } from '../sheet-rows.js';
import { isText, textOf, type Cell, type Lookups } from './cell-text.js';
import { notXlsx, type Package } from './package.js';

interface Address {
  row: number;
  place: number;
}

const CHARACTERS_PER_MERGED_ROW = 15;

export async function readWorksheet(xlsx: Package, path: string, lookups: Lookups): Promise<SheetRow[]> {
  const rows = new SheetRows();
  // A row or a cell without an address follows the one before.
  let at: Address = { row: 0, place: -1 };
  let cell: Cell & { hasFormula?: boolean; hasResult?: boolean } = { type: 'n', style: 0, value: '' };

  await xlsx.walk(path, {
    open: (name, { r, t = 'n', s = '0', ref = '' }, parent) => {
      if (name === 'row' && parent === 'sheetData') at = { row: addressOf(`A${r ?? at.row + 1}`).row, place: -1 };
      if (name === 'mergeCell') fillMerged(rows, ref);
      if (name !== 'c' || parent !== 'row') return;
      at = r ? addressOf(r) : { ...at, place: at.place + 1 };
      cell = { type: t, style: Number(s), value: '' };
    },
    close: (name, text, parent) => {
      if (isText(name, parent)) cell.value += text;
      if (name === 'f') cell.hasFormula = true;
      if (name === 'v' && cell.type !== 'inlineStr') cell.value = text;
      if (name === 'v') cell.hasResult = text !== '' || cell.type === 'str';
      if (name !== 'c' || parent !== 'row') return;
      if (cell.hasFormula && !cell.hasResult && !cell.value) throw new Refusal('formulaWithoutResult').inRow(at.row);
      rows.put(at.row, at.place, textOf(cell, lookups));
    },
  });
  return rows.all;
}

function addressOf(reference: string): Address {
  const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(reference) ?? [];
  if (!letters || Number(digits) > LAST_ROW) throw notXlsx(`no cell ${reference}`);
  const column = [...letters].reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0);
  return { row: Number(digits), place: column - 1 };
}

/** A cell that is merged down over several rows counts in each, as a reader takes it to. */
function fillMerged(rows: SheetRows, range: string): void {
  const [first, last = first] = range.split(':', 2).map(addressOf) as [Address, Address?];
  const text = rows.row(first.row)?.cells.get(first.place);
  if (text === undefined) return;

  if (last.place !== first.place) rows.row(first.row)!.isMergedAcross = true;

  // Ranges may overlap, and span any number of rows that have nothing in them.
  rows.count(CHARACTERS_PER_MERGED_ROW * Math.max(0, last.row - first.row));
  for (let row = first.row + 1; row <= last.row; row++) if (rows.row(row)) rows.repeat(row, first.place, text);
}
