import type { NameOfUser } from '#catalog';
import { FIRST_PERSON_ID } from '#event-log';
import type { StoredCatalog } from '#read-model';
import type { Call } from '../http/call.js';
import type { Store } from '../store.js';
import type { Clients } from './clients.js';

/** The names that a caller may know: those of the company that it asks about, and then of its other companies. */
export function authorNames(call: Call, clients: Clients, store: Store): NameOfUser {
  const { client: caller } = call.session;

  const nameIn = (company: string, userId: number): string | undefined =>
    personNameIn(company, userId) ??
    clients.withUserId(userId).find(({ companies }) => companies.includes(company))?.name;

  const personNameIn = (company: string, userId: number): string | undefined => {
    if (userId < FIRST_PERSON_ID) return undefined;
    const { follower } = store.companyStores.get(company)!;
    const lookUp = ({ history }: StoredCatalog): string | undefined => {
      const writer = history.writer(userId);
      return writer === 'client' ? undefined : writer?.name;
    };
    if (call.unsaved?.company === company) return lookUp(call.unsaved);
    return follower.isTrusted ? follower.projection.read(lookUp) : undefined;
  };

  const nameOf = (userId: number): string | undefined => {
    for (const company of [call.store.company, ...caller.companies]) {
      const name = nameIn(company, userId);
      if (name !== undefined) return name;
    }
    // A person who has not yet changed anything.
    return userId === caller.userId ? caller.name : undefined;
  };

  // A large answer names the same few authors many times.
  const known = new Map<number, string | undefined>();
  return (userId) => {
    if (!known.has(userId)) known.set(userId, nameOf(userId));
    return known.get(userId);
  };
}
