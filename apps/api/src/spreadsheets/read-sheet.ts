import { ApiError } from '#contract';
import type { Meter } from '#runtime';
import { readCsv } from './csv.js';
import type { Sheet } from './sheet-rows.js';
import { readXlsx } from './xlsx/workbook.js';

const ZIP = '504b0';
/** Both an .xls file and an xlsx file with a password begin so. */
const COMPOUND_FILE = 'd0cf11e0';

/** The bytes tell the format, since a file's name and its declared type are often wrong. */
export async function readSheet(
  bytes: Buffer,
  { encoding, sheet }: { encoding?: string; sheet?: string },
  meter: Meter,
): Promise<Sheet> {
  const start = bytes.toString('hex', 0, 4);
  if (start === COMPOUND_FILE) throw new ApiError('notSpreadsheet', ['.xls, or a password']);

  if (start.startsWith(ZIP)) {
    if (encoding !== undefined) throw new ApiError('optionUnused', ['encoding']);
    return readXlsx(bytes, sheet, meter);
  }
  if (sheet !== undefined) throw new ApiError('optionUnused', ['sheet']);
  return { sheet: null, rows: readCsv(bytes, encoding, meter) };
}
