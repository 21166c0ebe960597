import { exchange, type Outcome } from '../support/exchange.js';
import { useServer } from '../support/server.js';

export const [NEEDS_MORE_MEMORY, SEARCH_TOO_SLOW, PAGE_TOO_LARGE, NEW_VIOLATIONS] = [900090, 900091, 900092, 900255];

const IS_FULL_SIZE = !!process.env.TEST_FULL_SIZE;

/** A quarter of a size, unless TEST_FULL_SIZE is set. */
export const scaled = (fullSize: number) => (IS_FULL_SIZE ? fullSize : Math.ceil(fullSize / 4));

export const FULL_HEAP_MB = 512;

/** An idle thread takes over 32 MB, so the work gets less than a quarter of the room that it has at full size. */
export const HEAP_MB = 32 + scaled(FULL_HEAP_MB - 32);

/** Twenty faults with a name of 200 characters in each, in two languages and with their links. A violation has four names. */
const maxRefusalBytes = (errorId?: number) => 40_000 * (errorId === NEW_VIOLATIONS ? 4 : 1);

export const longName = (index: number) => `${index} `.padEnd(200, '€');
export const longText = (index: number) => `${index} `.padEnd(4000, '<').replace('<', '€');

export type Item = string | ((index: number) => string);

/** As many items as fit into that many bytes, between the two ends. */
export function filled(bytes: number, [start, end]: string[], item: Item, separator = ',') {
  // Looked up once, since a global is slow to reach under jest, and there are millions of items.
  const { byteLength } = Buffer;
  let room = bytes - start.length - end.length;
  if (typeof item === 'string') {
    const count = Math.floor(room / (byteLength(item) + separator.length));
    return start + (item + separator).repeat(count - 1) + item + end;
  }
  for (const items = []; ;) {
    const next = item(items.length);
    if ((room -= byteLength(next) + separator.length) < 0) return start + items.join(separator) + end;
    items.push(next);
  }
}

/** The statuses or error ids that a request may get. */
export type Expected = number | number[];

export type Ask = (expected: Expected, ...request: Parameters<typeof exchange>) => Promise<Outcome>;

/** The requests that a company is too large for, each as `METHOD path`, and the error that says so. */
export type TooLarge = [request: RegExp, errorId: number][];

export const allowing =
  (tooLarge: TooLarge, ask: Ask): Ask =>
  (expected, api, method, path, ...rest) => {
    const errorIds = tooLarge.filter(([request]) => request.test(`${method} ${path}`)).map(([, errorId]) => errorId);
    return ask([expected, errorIds].flat(), api, method, path, ...rest);
  };

/** A server with a small heap, and a way to ask it that checks what must hold for any request. */
export function useSmallHeap(companies: number, heapMb = HEAP_MB) {
  const server = useServer({ companies, env: { NODE_OPTIONS: `--max-old-space-size=${heapMb}` } });

  const ask: Ask = async (expected, api, method, path, ...rest) => {
    const { process: running } = server.instance;
    const request = `${method} ${path.slice(0, 200)}`;
    const outcome = await exchange(api, method, path, ...rest).catch((error) => {
      throw new Error(`${request}: ${error}\n${running.stderr.slice(-3000)}`);
    });
    const { status, errorId, bytes, text } = outcome;
    const isExpected = [expected].flat().some((one) => one === status || one === errorId);
    if (!isExpected) throw new Error(`${request} gave ${status} ${errorId}, not ${expected}: ${text.slice(0, 500)}`);
    if (status >= 400 && bytes > maxRefusalBytes(errorId)) throw new Error(`${request} was refused in ${bytes} bytes`);
    expect(running.stderr.match(/.*A background thread failed.*/)?.[0]).toBeUndefined();
    return outcome;
  };
  return { server, ask };
}
