import { ApiError, parseSelection } from '#rambase';
import type { Logins } from '../login/logins.js';
import type { Store } from '../store.js';
import { Call } from './call.js';
import type { Exchange } from './exchange.js';
import type { OperationSpec } from './operation.js';

/** Settles who is calling, for which company, and whether they may. It runs before the body is read. */
export async function admit(exchange: Exchange, operation: OperationSpec, logins: Logins, store: Store): Promise<void> {
  const { query } = exchange;
  const token = /^Bearer +(\S+)$/i.exec(exchange.header('authorization') ?? '')?.[1] ?? query.text('$access_token');
  if (!token) throw new ApiError('tokenMissing');
  const session = await logins.sessionOf(token);

  // An empty $db is refused: a script's unset variable must not send a write to the default company.
  const named = query.raw('$db')?.trim();
  const company = named?.toUpperCase() ?? session.client.companies[0]!;
  const ledger = store.ledgers.get(company);
  if (!ledger) throw new ApiError('unknownCompany', [named!]);
  if (!session.client.companies.includes(company)) throw new ApiError('companyForbidden', [company]);
  if (named) exchange.linkedCompany = company;

  exchange.call = new Call(exchange, session, ledger, operation);

  // Checked now, since a write must not land and then be answered with a refusal.
  const select = query.text('$select');
  if (select && operation.output) exchange.selection = parseSelection(select, operation.output.item);
}
