import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** Shares of the heap's limit. Past the first it pays to learn how much is garbage, and past the second work stops. */
const SUSPECT = 0.9;
const FULL = 0.82;

/** The most that any version of Node sets aside for new objects. */
const YOUNG_BYTES = 192 * 2 ** 20;

/** The room for objects that last. V8 tells only its sum with that for new ones. */
function oldSpaceLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const mebibytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  const whole = getHeapStatistics().heap_size_limit;
  return Number(mebibytes) * 2 ** 20 || Math.max(whole - YOUNG_BYTES, 0.7 * whole);
}

export const heapLimit = oldSpaceLimit();

/** The work was given up while the heap still had room to say so. */
export class MemoryShortage extends Error {
  readonly code = 'needsMoreMemory';
  readonly parameters = [Math.round(heapLimit / 2 ** 20)];
}

/** For work whose size a caller decides: it is refused before the heap runs out, which would abort the process. */
export function assertMemoryFor(bytes: number): void {
  const share = (): number => (getHeapStatistics().used_heap_size + bytes) / heapLimit;
  if (share() < SUSPECT) return;
  if (bytes < FULL * heapLimit) collectGarbage();
  if (share() > FULL) throw new MemoryShortage();
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
}
