import type { ProxySetting } from './proxy.js';
import { RolebookError } from './rolebook-error.js';

const MAX_QUOTE = 120;
/** nginx takes no more by default. */
const LARGE_BODY = 2 ** 20;

const RAISE_LIMIT =
  'A gateway on the way may limit the size of a request: raise that to 32 MiB, which an import may need.';
const OUTAGE = 'A gateway on the way got no answer from Rolebook. A write may have been applied all the same.';

const ADVICE: Record<number, string> = {
  404: 'Check the address and its path.',
  413: RAISE_LIMIT,
  429: 'A gateway on the way limits the rate of requests.',
  502: OUTAGE,
  503: 'Try again later.',
  504: OUTAGE,
};

/** Words an answer that came from a gateway, a proxy or another service. */
export function foreignAnswer(url: string, response: Response, text: string, proxy: ProxySetting | undefined): string {
  const { status, headers } = response;
  const location = status >= 300 && status < 400 && headers.get('Location');
  if (location && URL.canParse(location, url)) {
    // The query of a sign-in page may hold a ticket.
    const { origin, pathname } = new URL(location, url);
    const target = (origin + pathname).slice(0, 2 * MAX_QUOTE);
    return `${url} redirects to ${target}. Use the address at which Rolebook itself answers.`;
  }
  const advice = ADVICE[status] ?? 'Check the address, and any gateway on the way.';
  return `${url} answered ${status} and not as Rolebook would${quoteFrom(text)}. ${advice}${proxyNote(proxy)}`;
}

export function noAnswer(url: string, cause: Error, proxy: ProxySetting | undefined, sentLength = 0): RolebookError {
  const { message, code = '' } = rootOf(cause);
  const failure = (text: string, status?: number): RolebookError =>
    new RolebookError(text, status, undefined, { cause });

  // undici tells of a proxy's refusal in words alone.
  const status = Number(/^Proxy .*?\((\d{3})\)/.exec(message)?.[1]);
  if (proxy && status) {
    const refusal =
      status === 407
        ? `wants a user name and a password (407). Put the right ones in ${proxy.variable}, as in http://user:password@${proxy.host}.`
        : `answered ${status} when asked for a tunnel to ${url}.${proxyNote(proxy)}`;
    return failure(`The proxy ${proxy.host} ${refusal}`, status);
  }

  const advice = [
    /CERT|SIGNATURE/.test(code) && ' To trust an authority of your own, name its PEM file in NODE_EXTRA_CA_CERTS.',
    /EPIPE|ECONNRESET|UND_ERR_SOCKET/.test(code) && sentLength > LARGE_BODY && ` ${RAISE_LIMIT}`,
    proxyNote(proxy),
  ];
  return failure(`No answer from ${url}: ${(message || code).replace(/\.$/, '')}.${advice.filter(Boolean).join('')}`);
}

/** Rolebook itself never answers with less than it was asked for. */
export function maybeStale(url: string, position: number | undefined, minPosition: number): RolebookError {
  const fault =
    position === undefined ? 'without a position' : `at position ${position}, though asked for ${minPosition}`;
  const advice = 'A gateway on the way must pass on Rolebook-Position and Rolebook-Min-Position, and cache no checks.';
  return new RolebookError(`${url} answered a check ${fault}, so it may have missed a revocation. ${advice}`, 200);
}

function rootOf(error: Error): { message: string; code?: string } {
  const { message, code, cause } = error as Error & { code?: string | number; cause?: Error };
  return cause ? rootOf(cause) : { message: message ?? '', code: code?.toString() };
}

const proxyNote = (proxy: ProxySetting | undefined): string =>
  proxy ? ` ${proxy.variable} sends requests through ${proxy.host}, unless NO_PROXY names the host.` : '';

/** A page's title, or the start of any other text. */
function quoteFrom(text: string): string {
  const start = text.slice(0, 4096).trim();
  const gist = start.startsWith('<') ? (/<title>([^<]*)/i.exec(start)?.[1] ?? '') : start;
  const line = gist.replace(/[\s\p{C}]+/gu, ' ').trim();
  return line && `: "${line.length > MAX_QUOTE ? `${line.slice(0, MAX_QUOTE)}…` : line}"`;
}
