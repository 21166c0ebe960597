import { ApiError } from '#contract';
import type { CompanyStore } from '#event-log';
import { parseSelection } from '#rambase';
import type { StoredCatalog } from '#read-model';
import { readCookie } from '../console/cookies.js';
import { Call } from './call.js';
import type { Exchange } from './exchange.js';
import type { OperationSpec } from './operation.js';

/** Settles who is calling, for which company, and whether they may. It runs before the body is read. */
export async function admit(exchange: Exchange, operation: OperationSpec): Promise<void> {
  const { query, services } = exchange;
  const token = operation.isConsole ? cookieToken(exchange) : apiToken(exchange);
  if (!token) throw new ApiError('tokenMissing');
  const session = (exchange.session = await services.logins.sessionOf(token));

  // An empty $db is refused: a script's unset variable must not send a write to the default company.
  const named = query.raw('$db')?.trim();
  const store = permittedStore(exchange, named ?? session.client.companies[0]!);
  if (named) exchange.linkedCompany = store.company;

  exchange.call = new Call(exchange, session, store, operation);

  // Checked now, since a write must not land and then be answered with a refusal.
  const select = query.text('$select');
  if (select && operation.output) exchange.selection = parseSelection(select, operation.output.item);
}

export function permittedStore({ services, session }: Exchange, named: string): CompanyStore<StoredCatalog> {
  const company = named.toUpperCase();
  const store = services.store.companyStores.get(company);
  if (!store) throw new ApiError('unknownCompany', [named]);
  if (!session!.client.companies.includes(company)) throw new ApiError('companyForbidden', [company]);
  return store;
}

/** A browser sends its cookie unasked, so on the API's routes the cookie is good for reading only. */
function apiToken(exchange: Exchange): string | undefined {
  const bearer = /^Bearer +(\S+)$/i.exec(exchange.header('authorization') ?? '')?.[1];
  const token = bearer ?? exchange.query.text('$access_token');
  return token ?? (['GET', 'HEAD'].includes(exchange.request.method) ? cookieToken(exchange) : undefined);
}

function cookieToken(exchange: Exchange): string | undefined {
  return (exchange.cookieToken = readCookie(exchange, 'rolebook_session'));
}
