import { CsvError, parse, type Options } from 'csv-parse/sync';
import { HEADER_WITHIN_ROWS, likelyHeader, type SheetRow } from '#catalog';
import { ApiError } from '#contract';
import { decodeText, markedEncoding, WireError } from '#rambase';
import type { Meter } from '#runtime';
import { LAST_COLUMN, LAST_ROW, SheetRows, sheetTooLarge } from './sheet-rows.js';

const SEPARATORS = [',', ';', '\t', '|'];

/** Excel obeys such a first line, and does not show it. */
const SEPARATOR_LINE = /^"?sep=([,;\t|])"?(?:\r\n?|\n)/i;

const PROBED_CHARACTERS = 64 * 1024;

export function readCsv(bytes: Buffer, encoding: string | undefined, meter: Meter): SheetRow[] {
  const whole = decoded(bytes, encoding);
  const [line = '', declared] = SEPARATOR_LINE.exec(whole) ?? [];
  const text = whole.slice(line.length);
  return meter.within(() => rowsOf(text, { delimiter: declared ?? separatorOf(text, meter) }, meter));
}

function decoded(bytes: Buffer, given: string | undefined): string {
  const marked = markedEncoding(bytes);
  const named = given?.toUpperCase().replace(/^UTF-?/, 'UTF-');
  if (marked && named && !marked.startsWith(named)) throw new ApiError('encodingDiffers', [marked, given!]);
  try {
    return decodeText(bytes, named);
  } catch (error) {
    const isUndecodable = error instanceof WireError && error.code === 'undecodable';
    throw isUndecodable ? new ApiError('encodingUnclear', error.parameters) : error;
  }
}

/** The one that makes the best header. */
function separatorOf(text: string, meter: Meter): string {
  const lenient = { relax_quotes: true, skip_records_with_error: true, skip_empty_lines: true, to: HEADER_WITHIN_ROWS };
  const start = text.slice(0, PROBED_CHARACTERS);
  const scores = SEPARATORS.map((delimiter) => likelyHeader(rowsOf(start, { ...lenient, delimiter }, meter)).known);
  return SEPARATORS[scores.indexOf(Math.max(...scores))]!;
}

/** Quotes are strict, since a stray one would swallow the rows that follow it. */
function rowsOf(text: string, options: Options, meter: Meter): SheetRow[] {
  const rows = new SheetRows();
  let number = 0;
  const collect = (record: string[]): undefined => {
    if (++number > LAST_ROW) throw sheetTooLarge();
    meter.spend(1);
    record.forEach((cell, place) => rows.put(number, place, cell, record.length));
  };

  try {
    parse(text, {
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      ignore_last_delimiters: LAST_COLUMN,
      trim: true,
      on_record: collect,
      ...options,
    });
  } catch (error) {
    throw error instanceof CsvError ? new ApiError('quotesBroken', [number + 1]) : error;
  }
  return rows.all;
}
