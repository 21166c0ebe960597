import { ONLY_COMPANY } from '#catalog';
import { maybeStale } from './gateway-errors.js';
import { withRetries, type RetryOptions } from './retries.js';
import { ErrorId, RolebookError } from './rolebook-error.js';
import { roundTrip, type Endpoint, type Reply } from './round-trip.js';

interface CommonOptions extends Endpoint, RetryOptions {
  /** Default: the client's first. A check, or a change to users or assignments, needs it if the client has several. */
  company?: string;
  /** No answer reflects less than this position. */
  minPosition?: number;
}

export interface ClientOptions extends CommonOptions {
  clientId: string;
  clientSecret: string;
}

export interface TokenOptions extends CommonOptions {
  /** A ready token, such as a pipeline's from its issuer. A function is asked again when its token is refused. */
  token: string | (() => string | Promise<string>);
}

/** Apart from `ClientOptions`, since programs rely on that having an id and a secret. */
export type ConnectionOptions = ClientOptions | TokenOptions;

export interface Request {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  path: string;
  query?: Record<string, string | number | undefined>;
  /** Bytes go as they are, and anything else as JSON. */
  body?: object;
  /** Give one to make a repeat safe beyond this process too. */
  idempotencyKey?: string;
  ifMatch?: string;
  /** A POST that changes nothing, and whose answer decides on access. */
  isCheck?: boolean;
  /** Refused if the login has several companies, and the options name none. */
  needsCompany?: boolean;
  /** Tells Rolebook's success from another's. */
  isExpected?: (body: object | undefined) => boolean;
}

/** Logs in, repeats what is safe to repeat, and never lets an instance answer with less than it has seen. */
export class Transport {
  private token: Promise<string> | undefined;
  private position = 0;

  constructor(private readonly options: ConnectionOptions) {
    const { token, clientId, clientSecret } = options as Partial<ClientOptions & TokenOptions>;
    if (token !== undefined && (clientId ?? clientSecret) !== undefined) {
      throw new Error('Give either token, or clientId and clientSecret.');
    }
  }

  send<Body extends object | undefined>(request: Request): Promise<Reply<Body>> {
    // Every attempt carries the same key, so a write whose answer was lost is not applied again.
    const isWrite = request.method !== 'GET' && !request.isCheck;
    const idempotencyKey = isWrite ? request.idempotencyKey || crypto.randomUUID() : undefined;
    return withRetries(this.options, () =>
      this.withToken((token) => this.attempt<Body>({ ...request, idempotencyKey }, token)),
    );
  }

  private async withToken<T>(use: (token: string) => Promise<T>): Promise<T> {
    const token = this.currentToken();
    try {
      return await use(await token);
    } catch (error) {
      if (!(error instanceof RolebookError) || error.status !== 401) throw error;
      if (this.token === token) this.token = undefined;
      if (typeof (this.options as TokenOptions).token === 'string') throw error;
      return use(await this.currentToken());
    }
  }

  private currentToken(): Promise<string> {
    const { options } = this;
    return (this.token ??= (hasToken(options) ? readyToken(options) : this.logIn(options)).catch((error: unknown) => {
      this.token = undefined;
      throw error;
    }));
  }

  private async logIn({ clientId: client_id, clientSecret: client_secret }: ClientOptions): Promise<string> {
    const body = new URLSearchParams({ grant_type: 'client_credentials', client_id, client_secret }).toString();
    const request = { method: 'POST', headers: { 'Content-Type': 'application/x-www-form-urlencoded' }, body };
    const isGranted = (answer?: { access_token: string }): boolean => typeof answer?.access_token === 'string';
    return (await roundTrip(this.options, '/oauth2/access_token', request, isGranted)).body.access_token;
  }

  private async attempt<Body extends object | undefined>(request: Request, token: string): Promise<Reply<Body>> {
    const { method, path, body, idempotencyKey, ifMatch, isCheck, isExpected } = request;
    const company = this.options.company ?? (request.needsCompany ? ONLY_COMPANY : undefined);
    const given = Object.entries({ ...request.query, $db: company }).filter(([, value]) => value !== undefined);
    const query = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
    const minPosition = Math.max(this.position, this.options.minPosition ?? 0);
    const isFile = body instanceof Uint8Array;
    const headers = {
      Authorization: `Bearer ${token}`,
      'Rolebook-Min-Position': String(minPosition),
      ...(body && { 'Content-Type': isFile ? 'application/octet-stream' : 'application/json' }),
      ...(idempotencyKey && { 'Idempotency-Key': idempotencyKey }),
      ...(ifMatch !== undefined && { 'If-Match': ifMatch }),
    };

    try {
      const sent = { method, headers, body: isFile ? body : body && JSON.stringify(body) };
      const reply = await roundTrip<Body>(this.options, `${path}?${query}`, sent, isExpected);
      if (isCheck && (reply.position ?? -1) < minPosition)
        throw maybeStale(this.options.url, reply.position, minPosition);
      this.position = Math.max(this.position, reply.position ?? 0);
      return reply;
    } catch (error) {
      // The log was restored from a backup. The caller learns of it once, and the client can then go on.
      if (error instanceof RolebookError && error.errorMessageId === ErrorId.PositionBeyondLog) this.position = 0;
      throw error;
    }
  }
}

/** A program may pass on both an unset `token` and a secret. */
const hasToken = (options: ConnectionOptions): options is TokenOptions =>
  'token' in options && (options as Partial<ClientOptions>).clientSecret === undefined;

async function readyToken({ token }: TokenOptions): Promise<string> {
  const given: unknown = typeof token === 'function' ? await token() : token;
  const text = typeof given === 'string' ? given.trim() : '';
  // The complaint about a bad header would quote it.
  if (/^[\w.~+/=-]+$/.test(text)) return text;
  throw new Error(
    `The token is ${text ? 'malformed' : 'empty'}. Give the token alone, without "Bearer", quotes or JSON.`,
  );
}
