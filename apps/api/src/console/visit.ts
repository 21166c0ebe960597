import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { Query } from '#rambase';
import { permittedStore } from '../http/admit.js';
import { Call } from '../http/call.js';
import { withQuery, type Exchange } from '../http/exchange.js';
import { pathPrefixOf } from './cookies.js';
import type { Endpoint, Handler } from './endpoints.js';
import { Submission } from './submission.js';

/** Query parameters. Those without a value are left out. */
export type Parameters = Record<string, string | number | undefined>;

interface Asking {
  query?: Parameters;
  ifMatch?: string;
  company?: string;
}

export const entriesOf = (parameters: Parameters): [string, string][] =>
  Object.entries(parameters).flatMap(([name, value]) =>
    value === undefined || value === '' ? [] : [[name, `${value}`]],
  );

/** One request to the console: who is looking, at which company, and their way to the API. */
export class Visit {
  constructor(
    readonly exchange: Exchange,
    readonly form = new Submission(),
  ) {}

  get company(): string | undefined {
    return this.exchange.linkedCompany ?? this.exchange.session?.client.companies[0];
  }

  /** It never refuses, since the page that reports a bad query reads parameters too. */
  parameter(name: string): string | undefined {
    return (
      this.exchange.query.entries.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1].trim() || undefined
    );
  }

  /** A link that stays in the company. */
  href(path: string, parameters: Parameters = {}): string {
    return pathPrefixOf(this.exchange.baseUrl) + withQuery(path, entriesOf({ $db: this.company, ...parameters }));
  }

  may({ operation }: Endpoint): boolean {
    const permissions = this.exchange.session?.client.permissions ?? [];
    return (operation.needs ?? []).every((permission) => permissions.includes(permission));
  }

  /** Forms need the cookie, so a caller who came with a token gets pages without them. */
  maySubmit(endpoint: Endpoint): boolean {
    return this.exchange.cookieToken !== undefined && this.may(endpoint);
  }

  /** For a page that is of no use without this endpoint. */
  require({ operation }: Endpoint): void {
    for (const permission of operation.needs ?? []) this.exchange.call!.require(permission);
  }

  /** Refuses just as the API would if the client lacks the company or a permission. */
  callTo({ operation }: Endpoint, { query = {}, ifMatch, company = this.company! }: Asking = {}): Call {
    const { exchange } = this;
    const minPosition = company === this.company ? exchange.header('rolebook-min-position') : undefined;
    const headers = { 'if-match': ifMatch, 'rolebook-min-position': minPosition };
    const asking = exchange.asking(new Query(new URLSearchParams(entriesOf(query)).toString()), headers);
    return new Call(asking, exchange.session!, permittedStore(exchange, company), operation);
  }

  async ask<Args extends unknown[], Body extends object>(
    endpoint: Endpoint<Handler<Args, Body>>,
    args: NoInfer<Args>,
    asking?: Asking,
  ): Promise<Body & { etag: string | undefined; position: number }> {
    const call = this.callTo(endpoint, asking);
    const { body, headers } = await endpoint.handle(call, ...args);
    if (call.store.company === this.company) this.exchange.call!.reflect(call.position);
    return { ...body!, etag: headers.ETag, position: call.position };
  }

  userName(userId: number): string {
    return this.exchange.services.logins.nameOf(userId) ?? `User ${userId}`;
  }
}

export const VisitContext = createContext<Visit | undefined>(undefined);

export const useVisit = (): Visit => useContext(VisitContext)!;
