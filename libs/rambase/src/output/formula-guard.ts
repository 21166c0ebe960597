const GUARD = "'";
const SIGN = '[-=+@－＝＋＠]';

// An Excel that expects another separator splits rows and cells inside our quotes, so a cell may begin there too.
const beforeFormula = (text: string): RegExp =>
  new RegExp(String.raw`^${text}(?=[\s"]*${SIGN})|(?<=[,;\t\r\n])${text}(?="*${SIGN})`, 'g');

const [UNGUARDED, GUARDED] = [beforeFormula(''), beforeFormula(GUARD)];

/** Puts an apostrophe before what a spreadsheet program would run as a formula. */
export const withFormulaGuards = (text: string): string => text.replace(UNGUARDED, GUARD);

export const withoutFormulaGuards = (text: string): string => text.replace(GUARDED, '');
