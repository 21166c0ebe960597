import { assertMayAuthor } from '#catalog';
import { ApiError } from '#contract';
import type { Person, WritingClient } from '#event-log';
import type { StoredCatalog } from '#read-model';
import { digestOf } from '#runtime';
import type { Session } from './session.js';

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
