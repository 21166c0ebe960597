import { ApiError } from '#contract';
import { heapLimit, Meter } from '#runtime';

/**
 * In characters. A page is drawn whole, in memory. Under a heap of 512 MB, this holds 25 changes that each swap
 * 1,000 long names.
 */
const MAX_SIZE = Math.min(12_000_000, heapLimit / 44);

const scale = new Meter();
scale.limit = ({ size }) => {
  if (size > MAX_SIZE) throw new ApiError('pageTooLarge');
};

export function assertFitsPage(data: object): void {
  scale.within(() => scale.weigh(data));
}
