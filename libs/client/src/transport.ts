import { maybeStale } from './gateway-errors.js';
import { withRetries, type RetryOptions } from './retries.js';
import { ErrorId, RolebookError } from './rolebook-error.js';
import { roundTrip, type Endpoint, type Reply } from './round-trip.js';

export interface ClientOptions extends Endpoint, RetryOptions {
  clientId: string;
  clientSecret: string;
  /** Default: the client's first company. */
  company?: string;
  /** No answer reflects less than this position. */
  minPosition?: number;
}

export interface Request {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  path: string;
  query?: Record<string, string | number | undefined>;
  body?: object;
  /** Give one to make a repeat safe beyond this process too. */
  idempotencyKey?: string;
  ifMatch?: string;
  /** A POST that changes nothing, and whose answer decides on access. */
  isCheck?: boolean;
  /** Tells Rolebook's success from another's. */
  isExpected?: (body: object | undefined) => boolean;
}

/** Logs in, repeats what is safe to repeat, and never lets an instance answer with less than it has seen. */
export class Transport {
  private token: Promise<string> | undefined;
  private position = 0;

  constructor(private readonly options: ClientOptions) {}

  send<Body extends object | undefined>(request: Request): Promise<Reply<Body>> {
    // Every attempt carries the same key, so a write whose answer was lost is not applied again.
    const isWrite = request.method !== 'GET' && !request.isCheck;
    const idempotencyKey = isWrite ? request.idempotencyKey || crypto.randomUUID() : undefined;
    return withRetries(this.options, () =>
      this.withToken((token) => this.attempt<Body>({ ...request, idempotencyKey }, token)),
    );
  }

  private async withToken<T>(use: (token: string) => Promise<T>): Promise<T> {
    const token = (this.token ??= this.logIn());
    try {
      return await use(await token);
    } catch (error) {
      if (!(error instanceof RolebookError) || error.status !== 401) throw error;
      if (this.token === token) this.token = undefined;
      return use(await (this.token ??= this.logIn()));
    }
  }

  private async logIn(): Promise<string> {
    const { clientId: client_id, clientSecret: client_secret } = this.options;
    const body = new URLSearchParams({ grant_type: 'client_credentials', client_id, client_secret }).toString();
    const request = { method: 'POST', headers: { 'Content-Type': 'application/x-www-form-urlencoded' }, body };
    const hasToken = (answer?: { access_token: string }): boolean => typeof answer?.access_token === 'string';
    try {
      return (await roundTrip(this.options, '/oauth2/access_token', request, hasToken)).body.access_token;
    } catch (error) {
      this.token = undefined;
      throw error;
    }
  }

  private async attempt<Body extends object | undefined>(request: Request, token: string): Promise<Reply<Body>> {
    const { method, path, body, idempotencyKey, ifMatch, isCheck, isExpected } = request;
    const given = Object.entries({ ...request.query, $db: this.options.company }).filter(
      ([, value]) => value !== undefined,
    );
    const query = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
    const minPosition = Math.max(this.position, this.options.minPosition ?? 0);
    const headers = {
      Authorization: `Bearer ${token}`,
      'Rolebook-Min-Position': String(minPosition),
      ...(body && { 'Content-Type': 'application/json' }),
      ...(idempotencyKey && { 'Idempotency-Key': idempotencyKey }),
      ...(ifMatch !== undefined && { 'If-Match': ifMatch }),
    };

    try {
      const sent = { method, headers, body: body && JSON.stringify(body) };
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
