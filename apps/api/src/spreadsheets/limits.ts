import { ApiError } from '#contract';

export const MAX_FILE_MEBIBYTES = 10;
export const MAX_UNPACKED_MEBIBYTES = 64;

/** As far as a spreadsheet program goes. */
export const LAST_ROW = 2 ** 20;
export const LAST_COLUMN = 2 ** 14;

export const MAX_ROWS = 100_000;
export const MAX_CELLS = 1_000_000;
/** An xlsx file stores a text once, however many cells show it. */
export const MAX_CHARACTERS = 20_000_000;

export const sheetTooLarge = (): ApiError =>
  new ApiError('sheetTooLarge', [MAX_ROWS, MAX_CELLS, MAX_CHARACTERS, MAX_UNPACKED_MEBIBYTES]);
