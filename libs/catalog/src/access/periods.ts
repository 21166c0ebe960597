import { AT_ONCE, type Assignment, type Period } from '../core.js';

/** Sorts after every instant. */
const NO_END = '~';

export const endOf = ({ validTo }: Period): string => validTo ?? NO_END;

export const later = (a: string, b: string): string => (a > b ? a : b);

export const earlier = (a: string, b: string): string => (a < b ? a : b);

export const overlap = (a: Period, b: Period): boolean => a.validFrom < endOf(b) && b.validFrom < endOf(a);

/** For two that overlap. */
export const commonTo = (a: Period, b: Period): Period => ({
  validFrom: later(a.validFrom, b.validFrom),
  validTo: endOf(a) < endOf(b) ? a.validTo : b.validTo,
});

/** The part of an open assignment that is still to come. */
export const remainderOf = ({ startsAt, validTo }: Pick<Assignment, 'startsAt' | 'validTo'>, now: string): Period => ({
  validFrom: later(startsAt, now),
  validTo,
});

/** The `startsAt` that an event of this time gives, unless it has a `notBefore`. */
export function impliedStart(validFrom: string, time: string, before?: Assignment): string {
  if (validFrom === before?.validFrom) return before.startsAt;
  return validFrom <= time ? AT_ONCE : validFrom;
}

/** Whether some periods, end to end, leave no moment of this one out. */
export function isCovered(wanted: Period, periods: Period[]): boolean {
  let reached = wanted.validFrom;
  for (const period of periods.toSorted((a, b) => (a.validFrom < b.validFrom ? -1 : 1))) {
    if (period.validFrom <= reached) reached = later(reached, endOf(period));
  }
  return reached >= endOf(wanted);
}
