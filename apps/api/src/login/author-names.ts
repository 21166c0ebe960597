import type { NameOfUser } from '#catalog';
import { FIRST_PERSON_ID } from '#event-log';
import type { StoredCatalog } from '#read-model';
import type { Call } from '../http/index.js';
import type { Store } from '../store.js';
import type { Clients } from './clients/clients.js';

/** The names that a caller may know: those of the company that it asks about, and then of its other companies. */
export function authorNames(call: Call, clients: Clients, store: Store): NameOfUser {
  const { client: caller } = call.session;

  const storedName = (company: string, userId: number, position: number): string | undefined => {
    const lookUp = ({ history }: StoredCatalog): string | undefined => {
      const writer = userId >= FIRST_PERSON_ID ? history.writer(userId) : undefined;
      return writer && writer !== 'client' ? writer.name : history.clientName(userId, position);
    };
    if (call.catalog?.company === company) return lookUp(call.catalog);
    const { follower } = store.companyStores.get(company)!;
    return follower.isTrusted ? follower.projection.read(lookUp) : undefined;
  };

  /** The settings name a client that has written nothing since the log began to keep such names. */
  const nameIn = (company: string, userId: number, position: number): string | undefined =>
    storedName(company, userId, position) ??
    clients.withUserId(userId).find(({ companies }) => companies.includes(company))?.name;

  const nameOf = (userId: number, position: number): string | undefined => {
    let name = nameIn(call.store.company, userId, position);
    for (const company of caller.companies) name ??= nameIn(company, userId, 0);
    // A person who has not yet changed anything.
    return name ?? (userId === caller.userId ? caller.name : undefined);
  };

  // A large answer names the same few authors many times.
  const firstNames = new Map<number, string | undefined>();
  return (userId, position) => {
    if (position !== undefined) return nameOf(userId, position);
    if (!firstNames.has(userId)) firstNames.set(userId, nameOf(userId, 0));
    return firstNames.get(userId);
  };
}
