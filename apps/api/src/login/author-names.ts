import { Injectable } from '@nestjs/common';
import { memoized, type NameOfUser } from '#catalog';
import { FIRST_PERSON_ID } from '#event-log';
import type { StoredCatalog } from '#read-model';
import type { Call } from '../http/index.js';
import { Store } from '../store.js';
import { Clients } from './clients/clients.js';

/** The names that a caller may know: those of the company that it asks about, and then of its other companies. */
@Injectable()
export class AuthorNames {
  constructor(
    private readonly clients: Clients,
    private readonly store: Store,
  ) {}

  namesFor(call: Call): NameOfUser {
    // A large answer names the same few authors many times.
    const firstNameOf = memoized((userId: number) => this.nameOf(call, userId, 0));
    return (userId, position) => (position === undefined ? firstNameOf(userId) : this.nameOf(call, userId, position));
  }

  private nameOf(call: Call, userId: number, position: number): string | undefined {
    const { client: caller } = call.session;
    // The settings name a client that has written nothing since the log began to keep such names.
    const nameIn = (company: string, at: number): string | undefined =>
      this.storedName(call, company, userId, at) ??
      this.clients.withUserId(userId).find(({ companies }) => companies.includes(company))?.name;

    let name = nameIn(call.store.company, position);
    for (const company of caller.companies) name ??= nameIn(company, 0);
    // A person who has not yet changed anything.
    return name ?? (userId === caller.userId ? caller.name : undefined);
  }

  private storedName({ catalog }: Call, company: string, userId: number, position: number): string | undefined {
    const lookUp = ({ history }: StoredCatalog): string | undefined => {
      const writer = userId >= FIRST_PERSON_ID ? history.writer(userId) : undefined;
      return writer && writer !== 'client' ? writer.name : history.clientName(userId, position);
    };
    if (catalog?.company === company) return lookUp(catalog);
    const { follower } = this.store.companyStores.get(company)!;
    return follower.isTrusted ? follower.projection.read(lookUp) : undefined;
  }
}
