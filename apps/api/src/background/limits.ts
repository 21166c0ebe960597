import { ApiError } from '#contract';
import { assertMemoryFor, heapLimit, MemoryShortage, TooHeavy, type Limit } from '#runtime';

const MAX_LIGHT_MS = 40;
/** Less work than this is never stopped for its time, however busy the machine. */
const MIN_HEAVY_STEPS = 256;
const MAX_LIGHT_SIZE = 1_000_000;
const MAX_SEARCH_SECONDS = 5;
const MAX_MINUTES = 5;

let hasStoppedThisTurn = false;

/** Every other request waits for what runs here. Heavy requests that arrive together get one full try between them. */
export const ON_MAIN_THREAD: Limit = ({ ms, steps, size }) => {
  const isSlow = steps >= MIN_HEAVY_STEPS && (ms > MAX_LIGHT_MS || hasStoppedThisTurn);
  if (!isSlow && size <= MAX_LIGHT_SIZE) return;
  hasStoppedThisTurn = true;
  setImmediate(() => (hasStoppedThisTurn = false));
  throw new TooHeavy();
};

export const inBackground =
  (stopFlag: Uint8Array): Limit =>
  ({ ms, isSearching, size }) => {
    if (Atomics.load(stopFlag, 0)) throw new ApiError('busyWithLargeRequests');
    if (isSearching && ms > MAX_SEARCH_SECONDS * 1000) throw new ApiError('searchTooSlow', [MAX_SEARCH_SECONDS]);
    if (ms > MAX_MINUTES * 60_000) throw new ApiError('takesTooLong', [MAX_MINUTES]);
    // An answer is written outside the heap, but it takes memory all the same.
    if (size > Math.min(heapLimit / 2, 2 ** 30)) throw new MemoryShortage();
    assertMemoryFor(0);
  };
