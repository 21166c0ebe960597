import { exchange } from '../support/exchange.js';
import { useServer } from '../support/server.js';

export const NEEDS_MORE_MEMORY = 900090;

/** Twenty faults with a name of 200 characters in each, in two languages and with their links. */
const MAX_REFUSAL_BYTES = 40_000;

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

/** A server with a heap of 512 MB, and a way to ask it that checks what must hold for any request. */
export function useSmallHeap(companies: number) {
  const server = useServer({ companies, env: { NODE_OPTIONS: '--max-old-space-size=512' } });

  async function ask(...[api, method, path, ...rest]: Parameters<typeof exchange>) {
    const { process: running } = server.instance;
    const outcome = await exchange(api, method, path, ...rest).catch(async (error) => {
      throw new Error(`${error}\n${running.stderr.slice(-3000)}`);
    });
    const { status, bytes, text } = outcome;
    const request = `${method} ${path.slice(0, 200)}`;
    expect({ request, failure: status >= 500 && text.slice(0, 500) }).toEqual({ request, failure: false });
    expect({ request, isLongRefusal: status >= 400 && bytes > MAX_REFUSAL_BYTES }).toEqual({
      request,
      isLongRefusal: false,
    });
    expect(running.stderr).not.toContain('A background thread failed');
    return outcome;
  }
  return { server, ask };
}
