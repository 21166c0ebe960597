const GUARD = "'";
const SIGN = '[-=+@－＝＋＠]';

const atStart = (text: string): string => String.raw`^${text}(?=[\s"]*${SIGN})`;

// An Excel that expects another separator splits rows and cells inside our quotes, so a cell may begin there too.
const afterSeparator = (text: string): string => String.raw`(?<=[,;\t\r\n])${text}(?="*${SIGN})`;

const UNGUARDED = new RegExp(`${atStart('')}|${afterSeparator('')}`, 'g');
const [FIRST_GUARD, LATER_GUARDS] = [new RegExp(atStart(GUARD)), new RegExp(afterSeparator(GUARD), 'g')];

/** Puts an apostrophe before what a spreadsheet program would run as a formula. */
export const withFormulaGuards = (text: string): string => text.replace(UNGUARDED, GUARD);

/** The later ones go first, since one of them may stand between the first and its sign. */
export const withoutFormulaGuards = (text: string): string => text.replace(LATER_GUARDS, '').replace(FIRST_GUARD, '');
