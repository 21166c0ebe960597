import { foreignAnswer, noAnswer } from './gateway-errors.js';
import { fetchThrough, proxyFor } from './proxy.js';
import { RolebookError, type ErrorBody } from './rolebook-error.js';

const MAX_REDIRECTS = 5;

export interface Endpoint {
  url: string;
  /** For one attempt. Default: two minutes. */
  timeoutMs?: number;
  /** Never goes through the proxy that `HTTP_PROXY` or `HTTPS_PROXY` names. */
  bypassProxy?: boolean;
  /** Sends each request, in place of Node's own `fetch` and of any proxy. */
  fetch?: typeof fetch;
}

export interface Reply<Body> {
  body: Body;
  /** Absent if a gateway has dropped the header. */
  position: number | undefined;
  etag: string | null;
}

/** One request and its answer. Whatever is not a success of Rolebook's throws a `RolebookError`. */
export async function roundTrip<Body>(
  { url, timeoutMs = 120_000, bypassProxy, fetch: givenFetch }: Endpoint,
  path: string,
  request: { method: string; headers: Record<string, string>; body?: string | Uint8Array },
  isExpected: (body: Body | undefined) => boolean = () => true,
): Promise<Reply<Body>> {
  // A bad address or header throws here, where it is not taken for a lost connection.
  const address = new URL(new Request(url.replace(/\/+$/, '') + path, { headers: request.headers }).url);
  const proxy = bypassProxy || givenFetch ? undefined : proxyFor(address);
  // The type of fetch rules out bytes in shared memory, which a plain Uint8Array does not.
  const sending = { ...request, redirect: 'manual', signal: AbortSignal.timeout(timeoutMs) } as RequestInit;
  const send = (to: URL): Promise<Response> =>
    proxy ? fetchThrough(proxy, to, sending) : (givenFetch ?? fetch)(to, sending);

  let response: Response, text: string, body: unknown;
  try {
    response = await fetchWithinOrigin(address, send);
    text = await response.text();
    body = jsonIn(response, text);
  } catch (cause) {
    throw noAnswer(url, cause as Error, proxy, request.body?.length);
  }

  const { ok, status } = response;
  if (ok && (body || (status === 202 && !text)) && isExpected(body as Body | undefined)) {
    return { body: body as Body, position: positionIn(response), etag: etagIn(response) };
  }
  const refusal = isRefusal(body) ? body : undefined;
  const message = refusal?.message ?? foreignAnswer(url, response, text, proxy);
  throw new RolebookError(message, status, refusal, { retryAfterMs: retryAfterIn(response) });
}

/** Any other redirect than these would turn a write into a GET, or carry the secret to another host. */
async function fetchWithinOrigin(address: URL, send: (to: URL) => Promise<Response>): Promise<Response> {
  for (let redirects = 0; ; redirects++) {
    const response = await send(address);
    const location = [307, 308].includes(response.status) && response.headers.get('Location');
    const next = location ? URL.parse(location, address.href) : null;
    if (next?.origin !== address.origin || redirects === MAX_REDIRECTS) return response;
    // The connection is free again only once the body is read.
    await response.text();
    address = next;
  }
}

/** A success that does not parse was cut short on its way, and counts as no answer. */
function jsonIn({ ok, headers }: Response, text: string): unknown {
  try {
    return text && headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : undefined;
  } catch {
    if (ok) throw new Error('its JSON is not whole');
    return undefined;
  }
}

function isRefusal(body: unknown): body is ErrorBody {
  const { errorMessage, message } = (body ?? {}) as Partial<ErrorBody>;
  return typeof errorMessage?.errorMessageId === 'number' && typeof message === 'string';
}

function positionIn({ headers }: Response): number | undefined {
  const given = headers.get('Rolebook-Position') ?? '';
  return /^\d+$/.test(given) ? Number(given) : undefined;
}

/** A gateway that compresses an answer marks its tag: nginx as weak, Apache with a suffix. */
function etagIn({ headers }: Response): string | null {
  return headers.get('ETag')?.replace(/^(?:W\/)?(".*?)(?:-(?:gzip|br|deflate|zstd))?"$/, '$1"') ?? null;
}

function retryAfterIn({ headers }: Response): number | undefined {
  const given = headers.get('Retry-After') ?? '';
  // A date is by the sender's clock.
  const now = Date.parse(headers.get('Date') ?? '') || Date.now();
  const ms = /^\d+(\.\d+)?$/.test(given) ? Number(given) * 1000 : Date.parse(given) - now;
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}
