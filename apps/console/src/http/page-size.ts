import { ApiError } from '#contract';
import { Meter } from '#runtime';

/** In characters. A page is drawn whole, in memory. This holds 25 changes that each swap 1,000 long names. */
const MAX_SIZE = 12_000_000;

const scale = new Meter();
scale.limit = ({ size }) => {
  if (size > MAX_SIZE) throw new ApiError('pageTooLarge');
};

export function assertFitsPage(data: object): void {
  scale.within(() => scale.weigh(data));
}
