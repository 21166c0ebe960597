import { ErrorId, RolebookError, type ErrorBody } from './rolebook-error.js';

export interface ClientOptions {
  url: string;
  clientId: string;
  clientSecret: string;
  /** Default: the client's first company. */
  company?: string;
  /** No answer reflects less than this position. */
  minPosition?: number;
  /** How often a request is repeated after a 503 or a lost connection. Default: 4. */
  retries?: number;
  /** For one attempt. Default: two minutes. */
  timeoutMs?: number;
}

export interface Request {
  method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  path: string;
  query?: Record<string, string | number | undefined>;
  body?: object;
  /** Give one to make a repeat safe beyond this process too. */
  idempotencyKey?: string;
  ifMatch?: string;
}

export interface Reply<Body> {
  body: Body;
  position: number;
  etag: string | null;
}

/** Logs in, repeats what is safe to repeat, and never lets an instance answer with less than it has seen. */
export class Transport {
  private token: Promise<string> | undefined;
  private position = 0;

  constructor(private readonly options: ClientOptions) {}

  async send<Body>(request: Request): Promise<Reply<Body>> {
    // Every attempt carries the same key, so a write whose answer was lost is not applied again.
    const idempotencyKey = request.method === 'GET' ? undefined : (request.idempotencyKey ?? crypto.randomUUID());
    let unknownOutcome: RolebookError | undefined;
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.withToken((token) => this.attempt<Body>({ ...request, idempotencyKey }, token));
      } catch (error) {
        if (!(error instanceof RolebookError)) throw error;
        // The log was restored from a backup. The caller learns of it once, and the client can then go on.
        if (error.errorMessageId === ErrorId.PositionBeyondLog) this.position = 0;
        if (!error.isTransient) throw error;
        // A later "nothing was written" speaks of its own attempt only.
        if (!error.body || error.errorMessageId === ErrorId.OutcomeUnknown) unknownOutcome = error;
        if (attempt >= (this.options.retries ?? 4)) throw unknownOutcome ?? error;
      }
      const pause = Math.min(5000, 250 * 2 ** attempt) * (1 + Math.random() / 2);
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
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
    const body = new URLSearchParams({ grant_type: 'client_credentials', client_id, client_secret });
    try {
      return (await this.fetch<{ access_token: string }>('/oauth2/access_token', { method: 'POST', body })).body
        .access_token;
    } catch (error) {
      this.token = undefined;
      throw error;
    }
  }

  private async attempt<Body>(request: Request, token: string): Promise<Reply<Body>> {
    const { method, path, body, idempotencyKey, ifMatch } = request;
    const given = Object.entries({ ...request.query, $db: this.options.company }).filter(
      ([, value]) => value !== undefined,
    );
    const query = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
    const headers = {
      Authorization: `Bearer ${token}`,
      'Rolebook-Min-Position': String(Math.max(this.position, this.options.minPosition ?? 0)),
      ...(body && { 'Content-Type': 'application/json' }),
      ...(idempotencyKey && { 'Idempotency-Key': idempotencyKey }),
      ...(ifMatch !== undefined && { 'If-Match': ifMatch }),
    };

    const reply = await this.fetch<Body>(`${path}?${query}`, { method, headers, body: body && JSON.stringify(body) });
    this.position = Math.max(this.position, reply.position);
    return reply;
  }

  private async fetch<Body>(path: string, init: RequestInit): Promise<Reply<Body>> {
    const { url, timeoutMs = 120_000 } = this.options;
    // A redirect would turn a write into a GET, or carry the secret to another host.
    const request = new globalThis.Request(url.replace(/\/+$/, '') + path, { ...init, redirect: 'manual' });
    let response: Response, text: string;
    try {
      response = await fetch(request, { signal: AbortSignal.timeout(timeoutMs) });
      text = await response.text();
    } catch (cause) {
      const reason = ((cause as Error).cause ?? cause) as Error & { code?: string };
      throw new RolebookError(`No answer from ${url}: ${reason.message || reason.code}`, undefined, undefined, {
        cause,
      });
    }

    const { ok, status, headers } = response;
    const body: unknown = text && headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : undefined;
    if (ok && (body || status === 202)) {
      return { body: body as Body, position: Number(headers.get('Rolebook-Position')), etag: headers.get('ETag') };
    }
    const error = (body as Partial<ErrorBody> | undefined)?.errorMessage ? (body as ErrorBody) : undefined;
    throw new RolebookError(error?.message ?? `${url} answered ${status}, and not as Rolebook would`, status, error);
  }
}
