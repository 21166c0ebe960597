// What a load puts in its spreadsheet. It follows from the token and a few numbers, so the history need not keep megabytes.
import { createHash } from 'node:crypto';
import { times } from '../support/times.js';

export interface Sheet {
  rows: number;
  /** Of every role. Each load has its own, since to count by a long description is slow. */
  level: number;
  fillerLength: number;
}

/** Stands between a description's token and its filler. */
export const TOKEN_END = '#';

const [FIRST_IDEOGRAPH, IDEOGRAPHS] = [0x4e00, 0x5000];

/** Each character takes three bytes, and they hardly compress, so even the aside needs more than one append. */
function filler(seed: string, length: number): string {
  const bytes = createHash('shake256', { outputLength: 2 * length })
    .update(seed)
    .digest();
  return String.fromCharCode(
    ...times(length, (index) => FIRST_IDEOGRAPH + (bytes.readUInt16BE(2 * index) % IDEOGRAPHS)),
  );
}

export const sheetRows = (token: string, { rows, level, fillerLength }: Sheet) =>
  times(rows, (row) => ({
    name: `Loaded ${row}`,
    description: token + TOKEN_END + filler(`${token}/${row}`, fillerLength),
    requiredUserLevel: level,
  }));
