import type { Refusal } from './refusal.js';

/** Nobody reads more, and a bundle can hold millions. */
export const MAX_FAULTS = 1000;

/** The first faults, without drawing the rest. One that shows again, as at several stages, is one fault. */
export function distinctFaults(faults: Iterable<Refusal>): Refusal[] {
  const distinct = new Map<string, Refusal>();
  let drawn = 0;
  for (const fault of faults) {
    distinct.set([fault.objectType, ...fault.parameters].join('\n'), fault);
    if (distinct.size === MAX_FAULTS || ++drawn === 10 * MAX_FAULTS) break;
  }
  return [...distinct.values()];
}

/** Throws the first, with the others as its causes. */
export function assertNoFaults(faults: Iterable<Refusal>): void {
  const [first, ...causes] = distinctFaults(faults);
  if (first) throw Object.assign(first, { causes });
}

/** Collecting may have stopped, and then there are at least that many. */
export const countOf = ({ length }: Refusal[]): number | string => (length < MAX_FAULTS ? length : `${length}+`);
