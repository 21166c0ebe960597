import { assertMayAuthor } from '#catalog';
import { ApiError } from '#contract';
import type { Person, WritingClient } from '#event-log';
import type { StoredCatalog } from '#read-model';
import { digestOf } from '#runtime';
import type { Client, Permission } from '../settings/index.js';

/** Who is calling, and what they may do. Plain data, since it goes along to a background thread. */
export interface Session {
  /** For an issuer's token, what its entries add up to. A person's `userId` is their author id. */
  client: Pick<Client, 'clientId' | 'userId' | 'name' | 'companies'>;
  /** By company. */
  permissions: ReadonlyMap<string, readonly Permission[]>;
  /** Until when this may be relied on, in milliseconds since 1970. */
  expiresAt: number;
  /** The id that the token's issuer and subject give, also where an entry makes it a machine with another. */
  subjectId?: number;
  /** For an issuer's token: its subject, and what else in it could be the subject of another. */
  knownAs?: string[];
  /** Unless it is a client or a machine. */
  person?: Person;
  /** The companies where a client has that person's id. */
  idTakenIn?: string[];
  /** More entries might have matched, had the issuer sent the groups. */
  lacksGroups?: boolean;
}

export const mayIn = ({ permissions }: Session, company: string, permission: Permission): boolean =>
  permissions.get(company)?.includes(permission) ?? false;

export function sessionOfClient(
  { clientId, userId, name, companies, permissions }: Client,
  expiresAt: number,
): Session {
  return {
    client: { clientId, userId, name, companies },
    permissions: new Map(companies.map((company) => [company, permissions])),
    expiresAt,
  };
}

const identityOf = ({ issuer, subject }: Person): string => JSON.stringify([issuer, subject]);

/** The name is stored too, since a client can be removed and its id given to another. */
export const writingClientOf = ({ client: { clientId, name }, person }: Session): WritingClient | undefined =>
  person ? undefined : { clientId, name };

/** A person's id is a hash, so it may by chance be another's. The change would then be put down to both. */
export function assertOwnId(catalog: StoredCatalog, { client: { userId }, person, idTakenIn }: Session): void {
  if (!person) return assertMayAuthor(catalog, userId);

  const { company, history, people } = catalog;
  const writer = history.writer(userId) ?? person;
  const isAnothers = writer === 'client' || identityOf(writer) !== identityOf(person);
  if (isAnothers || idTakenIn?.includes(company) || people.user(userId)) {
    throw new ApiError('personIdTaken', [userId, company, person.subject]);
  }
}

/** Whose idempotency keys these are. People share entries, and no client's id has a colon. */
export const keyOwnerOf = ({ client, person }: Session): string =>
  person ? `person:${digestOf(identityOf(person))}` : client.clientId;
