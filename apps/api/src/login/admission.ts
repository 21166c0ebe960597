import { Injectable, Optional } from '@nestjs/common';
import { ApiError } from '#contract';
import { parseSelection } from '#rambase';
import { Call } from '../http/call.js';
import type { OperationSpec } from '../http/operation.js';
import { Pages } from '../http/pages.js';
import { assertKnownParameters } from '../http/parameters.js';
import { assertMayMatch } from '../http/preconditions.js';
import type { RequestContext } from '../http/request-context.js';
import { Store } from '../store.js';
import { Logins } from './logins.js';

/** Settles who is calling, for which company, and whether they may. It runs before the body is read. */
@Injectable()
export class Admission {
  constructor(
    private readonly logins: Logins,
    private readonly store: Store,
    @Optional() private readonly pages?: Pages,
  ) {}

  async admit(context: RequestContext, operation: OperationSpec): Promise<void> {
    const token = operation.isPage ? this.browserToken(context) : this.apiToken(context);
    if (!token) throw new ApiError('tokenMissing');
    const session = (context.session = await this.logins.sessionOf(token));

    // RamBase's SDK sends it. To pass over it would put the write down to the wrong user.
    if (context.header('impersonate-user')) throw new ApiError('impersonation');

    // An empty $db is refused: a script's unset variable must not send a write to the default company.
    const named = context.query.raw('$db')?.trim();
    const companyStore = this.store.ofCompany(named ?? session.client.companies[0]!, session.client);
    if (named) context.linkedCompany = companyStore.company;

    context.call = new Call(context, session, companyStore, operation);
    if (!operation.isPage) assertKnownParameters(context.query, operation);
    assertMayMatch(context);

    // Checked now, since a write must not land and then be answered with a refusal.
    const [select, { output, expands = [] }] = [context.query.text('$select'), context.call.operation];
    if (select && output)
      context.selection = parseSelection([select, ...expandedAmong(expands, context)].join(), output.item);
  }

  /** A browser sends its token unasked, so on the API's routes that one is good for reading only. */
  private apiToken(context: RequestContext): string | undefined {
    const bearer = /^Bearer +(\S+)$/i.exec(context.header('authorization') ?? '')?.[1];
    const token = bearer ?? context.query.text('$access_token');
    return token ?? (['GET', 'HEAD'].includes(context.request.method) ? this.browserToken(context) : undefined);
  }

  private browserToken(context: RequestContext): string | undefined {
    return (context.browserToken = this.pages?.tokenOf(context));
  }
}

function expandedAmong(groups: string[], { query }: RequestContext): string[] {
  return groups.filter((group) =>
    query
      .text('$expand')
      ?.toLowerCase()
      .split(/\s*,\s*/)
      .includes(group),
  );
}
