// Written out rather than asked of `Intl.Collator`, which gives no keys to index and changes with Node's version.

export const ALPHABETS = ['eng', 'nob', 'swe'] as const;
export type Alphabet = (typeof ALPHABETS)[number];

/** The letters that a spelling sorts as, and its weight among the other spellings of those letters. */
export type Sorting = [letters: string, weight: string];

/** Acute, grave, breve, circumflex, caron, ring, diaeresis, double acute, tilde, dot, stroke, cedilla, ogonek, macron. */
const ACCENTS = '\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0338\u0327\u0328\u0304';
const accentWeight = (accent: string): string => String.fromCharCode(0x41 + ACCENTS.indexOf(accent));
const STROKE = accentWeight('\u0338');
const variantWeight = (rank: number): string => (rank === 0 ? '' : String.fromCharCode(0x60 + rank));

/** The first spelling is the plain one. The others follow it, after any accent. */
const spellings = (letters: string, ...all: string[]): [string, Sorting][] =>
  all.map((spelling, rank) => [spelling.normalize('NFD'), [letters, variantWeight(rank)]]);

const SHARED: [string, Sorting][] = [
  ...[...ACCENTS].map((accent): [string, Sorting] => [accent, ['', accentWeight(accent)]]),
  ['đ', ['d', STROKE]],
  ['ð', ['d', variantWeight(1)]],
  ['ħ', ['h', STROKE]],
  ['ł', ['l', STROKE]],
  // Letters of their own, after every word that begins with n or t.
  ['ŋ', ['n\uffff', '']],
  ['ŧ', ['t\uffff', '']],
];

const NORDIC: [string, Sorting][] = [...SHARED, ...spellings('y', 'y', 'ü', 'ű').slice(1), ['þ', ['th', '']]];

/** The three places after z. */
const [FIRST, SECOND, THIRD] = ['\u0081', '\u0082', '\u0083'];

/** By spelling, in lower case and with accents apart from their letters. Anything else sorts as itself. */
export const SORTINGS: Record<Alphabet, Map<string, Sorting>> = {
  eng: new Map([...SHARED, ['æ', ['ae', variantWeight(1)]], ['œ', ['oe', variantWeight(1)]], ['ø', ['o', STROKE]]]),
  nob: new Map([
    ...NORDIC,
    ...spellings(FIRST, 'æ', 'ä', 'ę'),
    ...spellings(SECOND, 'ø', 'ö', 'ő', 'œ'),
    ...spellings(THIRD, 'å', 'aa'),
  ]),
  swe: new Map([
    ...NORDIC,
    ...spellings(FIRST, 'å'),
    ...spellings(SECOND, 'ä', 'æ', 'ę'),
    ...spellings(THIRD, 'ö', 'ø', 'ő', 'œ', 'ô'),
  ]),
};
