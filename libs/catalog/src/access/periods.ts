import type { Period } from './people.js';

/** Sorts after every instant. */
const NO_END = '~';

export const endOf = ({ validTo }: Period): string => validTo ?? NO_END;

export const later = (a: string, b: string): string => (a > b ? a : b);

export const earlier = (a: string, b: string): string => (a < b ? a : b);

export const overlap = (a: Period, b: Period): boolean => a.validFrom < endOf(b) && b.validFrom < endOf(a);

/** Whether some periods, end to end, leave no moment of this one out. */
export function isCovered(wanted: Period, periods: Period[]): boolean {
  let reached = wanted.validFrom;
  for (const period of periods.toSorted((a, b) => (a.validFrom < b.validFrom ? -1 : 1))) {
    if (period.validFrom <= reached) reached = later(reached, endOf(period));
  }
  return reached >= endOf(wanted);
}
