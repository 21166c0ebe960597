import { nameKey } from '#catalog';
import { DOMAINS } from '#contract';

const BY_NAME = new Map(
  DOMAINS.User.UserLevel.flatMap(([level, names]) => names.map((name) => [nameKey(name), Number(level)])),
);

/** A whole number as a spreadsheet may have formatted it: 200, 200.00 or 2.00E+02. Not 200.000, which may be thousands. */
const NUMBER = /^\d{1,9}([.,]0{1,2}|([.,]\d{1,15})?e\+?\d\d?)?$/;

/** For a number, or a level's name in any of the product's languages. */
export function levelIn(text: string): number | undefined {
  const key = nameKey(text);
  const number = NUMBER.test(key) ? Number(key.replace(',', '.')) : NaN;
  return Number.isInteger(number) ? number : BY_NAME.get(key);
}
