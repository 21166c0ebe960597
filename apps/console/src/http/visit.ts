import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { api, mayIn, withQuery, type Answer, type ArgumentsOf, type Call, type Endpoint, type LocalApi } from '#api';
import type { ReplyTo, RequestContext } from '#api';
import { ApiError } from '#contract';
import type { Paging } from '#rambase';
import { pathPrefixOf } from './cookies.js';
import { assertFitsPage } from './page-size.js';
import { Submission } from './submission.js';

const NEVER_DRAWN_WHOLE: Endpoint[] = [api.repository.commit, api.bundles.excerpt, api.bundles.import];

/** Query parameters. Those without a value are left out. */
export type Parameters = Record<string, string | number | true | undefined>;

export type CountedList = Endpoint<(call: Call) => Promise<Answer<{ paging: Paging }>>>;

interface Asking {
  query?: Parameters;
  ifMatch?: string;
}

export const entriesOf = (parameters: Parameters): [string, string][] =>
  Object.entries(parameters).flatMap(([name, value]) =>
    value === undefined || value === '' ? [] : [[name, `${value}`]],
  );

/** One request to the console: who is looking, at which company, and their way to the API. */
export class Visit {
  constructor(
    private readonly localApi: LocalApi,
    readonly context: RequestContext,
    readonly form = new Submission(),
    private readonly elsewhere?: string,
  ) {}

  /** The same visitor, looking at another of their companies. */
  in(company: string): Visit {
    return new Visit(this.localApi, this.context, this.form, company);
  }

  get company(): string | undefined {
    return this.elsewhere ?? this.requestedCompany;
  }

  get companies(): string[] {
    return this.context.session!.client.companies;
  }

  get timeZone(): string {
    return this.localApi.settings.timeZone;
  }

  private get requestedCompany(): string | undefined {
    return this.context.linkedCompany ?? this.context.session?.client.companies[0];
  }

  /** As its route spells it. The router also takes `//console/…`, which in a link would name a host. */
  get path(): string {
    const { routeOptions, params } = this.context.request;
    return routeOptions.url!.replace(/:(\w+)/g, (_, id: string) => `${Number((params as Parameters)[id])}`);
  }

  get hasSignOn(): boolean {
    return this.localApi.settings.signOn !== undefined;
  }

  /** It never refuses, since the page that reports a bad query reads parameters too. */
  parameter(name: string): string | undefined {
    return (
      this.context.query.entries.find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1].trim() || undefined
    );
  }

  /** A link that stays in the company. */
  href(path: string, parameters: Parameters = {}): string {
    return pathPrefixOf(this.context.baseUrl) + withQuery(path, entriesOf({ $db: this.company, ...parameters }));
  }

  may(endpoint: Endpoint, company = this.company): boolean {
    return !!this.context.session && !this.missingFor(endpoint, company!);
  }

  /** Forms need the cookie, so a caller who came with a token gets pages without them. */
  maySubmit(endpoint: Endpoint): boolean {
    return this.context.browserToken !== undefined && this.may(endpoint);
  }

  /** For a page that is of no use without this operation. */
  require(endpoint: Endpoint, company = this.company!): void {
    const missing = this.missingFor(endpoint, company);
    if (missing) throw new ApiError('permissionMissing', [missing]);
  }

  async ask<Handler>(
    endpoint: Endpoint<Handler>,
    args: ArgumentsOf<Handler>,
    asking: Asking = {},
  ): Promise<ReplyTo<Handler>> {
    const { context } = this;
    const company = this.company!;
    // A position means nothing in another company.
    const isHere = company === this.requestedCompany;
    const minPosition = isHere ? context.header('rolebook-min-position') : undefined;
    const headers = { 'if-match': asking.ifMatch, 'rolebook-min-position': minPosition };
    const query = entriesOf(asking.query ?? {});

    const reply = await this.localApi.ask({ session: context.session!, company, query, headers }, endpoint, args);
    if (isHere) context.call!.reflect(reply.position);
    if (!NEVER_DRAWN_WHOLE.includes(endpoint)) assertFitsPage(reply);
    return reply;
  }

  /** Null if it takes too long. */
  async count(list: CountedList, $filter?: string): Promise<number | null> {
    const query = { $filter, $top: 1, $inlinecount: 'allpages' };
    return (await unlessTooSlow(this.ask(list, [], { query })))?.paging.size ?? null;
  }

  /** Whoever had that id at a position. Default: the last who wrote under it. */
  userName(userId: number, position = Number.MAX_SAFE_INTEGER): string {
    return this.context.call!.nameOf(userId, position) ?? `User ${userId}`;
  }

  private missingFor(endpoint: Endpoint, company: string): string | undefined {
    const { needs = [], needsOneOf } = endpoint.operation;
    const has = (permission: (typeof needs)[number]): boolean => mayIn(this.context.session!, company, permission);
    return needsOneOf && !needsOneOf.some(has) ? needsOneOf.join(' or ') : needs.find((permission) => !has(permission));
  }
}

/** For one list of a page, which must not take the page's other parts and its buttons with it. */
export const unlessTooSlow = <Result>(asking: Promise<Result>): Promise<Result | null> =>
  asking.catch((error: unknown) => {
    if (ApiError.from(error)?.code !== 'searchTooSlow') throw error;
    return null;
  });

export const VisitContext = createContext<Visit | undefined>(undefined);

export const useVisit = (): Visit => useContext(VisitContext)!;
