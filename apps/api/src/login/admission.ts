import { Inject, Injectable, Optional } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { ONLY_COMPANY } from '#catalog';
import { ApiError } from '#contract';
import { parseSelection, type Query, type Selection } from '#rambase';
import { SETTINGS } from '../core.module.js';
import { assertKnownParameters, assertMayMatch, Call, mayIn, Pages, type OperationSpec } from '../http/index.js';
import type { RequestContext, Session } from '../http/index.js';
import type { ServiceSettings } from '../settings/index.js';
import { Store } from '../store.js';
import { AuthorNames } from './author-names.js';
import { BrowserSessions } from './browser/browser-sessions.js';
import { Logins } from './logins.js';

export type Identified = Pick<RequestContext, 'session' | 'browserToken'>;

/** Settles who is calling, for which company, and whether they may. It runs before the body is read. */
@Injectable()
export class Admission {
  /** On a background thread, whom the main thread found the request to be from. This one may lack an issuer's keys. */
  handedOver: Identified | undefined;

  constructor(
    @Inject(SETTINGS) private readonly settings: ServiceSettings,
    private readonly logins: Logins,
    private readonly authorNames: AuthorNames,
    private readonly browserSessions: BrowserSessions,
    private readonly store: Store,
    // What provides it must not depend on this class: Nest would resolve that circle to no pages, and say nothing.
    @Optional() private readonly pages?: Pages,
  ) {}

  async admit(context: RequestContext, operation: OperationSpec, reply: FastifyReply): Promise<void> {
    const session = await this.identify(context, operation, reply);

    // RamBase's SDK sends it. To pass over it would put the write down to the wrong user.
    if (context.header('impersonate-user')) throw new ApiError('impersonation');

    // Before the company, so that a $db which a shell has swallowed is refused as that.
    const isDrawn = context.format === 'html' && context.request.method === 'GET';
    if (!operation.isPage) assertKnownParameters(context.query, operation, isDrawn);

    // An empty $db is refused: a script's unset variable must not send a write to the default company.
    const named = context.query.raw('$db')?.trim() ?? (operation.needsCompany ? ONLY_COMPANY : undefined);
    if (named === ONLY_COMPANY) assertOneCompany(session, operation);
    const isDefault = named === undefined || named === ONLY_COMPANY;
    const companyStore = this.store.ofCompany(isDefault ? session.client.companies[0]! : named, session.client);
    if (!isDefault) context.linkedCompany = companyStore.company;

    context.call = new Call(context, session, companyStore, operation, this.settings, this.authorNames);
    assertMayMatch(context);

    // Checked now, since a write must not land and then be answered with a refusal.
    context.selection = selectionIn(context.query, operation);
  }

  /** Takes up the session of a browser's cookie, and renews it if it is time. */
  async resume(context: RequestContext, reply: FastifyReply): Promise<Session> {
    const cookie = this.pages?.cookieOf(context);
    if (!cookie) throw new ApiError('tokenMissing');
    const { id, session, renewal } = await this.browserSessions.resume(cookie);
    if (renewal) reply.headers(this.pages!.headersFor(renewal, context));
    context.browserToken = id;
    return (context.session = session);
  }

  private async identify(context: RequestContext, operation: OperationSpec, reply: FastifyReply): Promise<Session> {
    if (this.handedOver?.session) return Object.assign(context, this.handedOver).session!;
    if (operation.isPage) return this.resume(context, reply);

    const bearer = /^Bearer +(\S+)$/i.exec(context.header('authorization') ?? '')?.[1];
    const inQuery = context.query.text('$access_token');
    if (bearer && inQuery && bearer !== inQuery) throw new ApiError('parameterRepeated', ['$access_token']);
    const token = bearer ?? inQuery;
    if (token) return (context.session = await this.logins.sessionOf(token));
    // A browser sends its cookie unasked, so on the API's routes that is good for reading only.
    if (!['GET', 'HEAD'].includes(context.request.method)) throw new ApiError('tokenMissing');
    return this.resume(context, reply);
  }
}

/** A caller who may do this in none of them is told that instead. */
function assertOneCompany(session: Session, { needs = [] }: OperationSpec): void {
  const { companies } = session.client;
  const mayInAny = companies.some((company) => needs.every((permission) => mayIn(session, company, permission)));
  if (companies.length > 1 && mayInAny) throw new ApiError('companyUnnamed', [companies.join(', ')]);
}

/** What `$select` names, and the groups that `$expand` adds to it. */
function selectionIn(query: Query, { output, expands = [] }: OperationSpec): Selection | undefined {
  const select = query.text('$select');
  if (!select || !output) return undefined;
  const expanded = (query.text('$expand') ?? '').toLowerCase().split(/\s*,\s*/);
  return parseSelection([select, ...expands.filter((group) => expanded.includes(group))].join(), output.item);
}
