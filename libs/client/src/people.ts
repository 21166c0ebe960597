// What keeps a request about people from reaching the wrong one, or giving more than was meant.
import type { AssignmentTerms } from './inputs.js';
import type { RequestOptions, WriteOptions } from './transport/resources.js';

/** Who has which role must not be changed in whichever company happens to be the login's first. */
export const aboutPeople = (options?: WriteOptions): RequestOptions => ({ ...options, needsCompany: true });

/** A `$filter` in which every character of the text stands for itself. */
export const filterFor = (field: string, text: string): string =>
  `${field} eq '${text.replace(/[*?,\\]/g, '\\$&').replaceAll("'", "''")}'`;

/** Stricter than a filter, which also takes "strasse" for "straße". Those can be two people wherever they log in. */
export const isSameName = (stored: string, given: string): boolean =>
  stored.toLowerCase() === given.normalize('NFC').toLowerCase();

/** An item of a list has no ETag. Sent back whole, it would undo whatever has been taken away since it was listed. */
export function assertNotFromList(sent: object, name: 'user' | 'userAssignment', options?: WriteOptions): void {
  if (`${name}Link` in sent && !('etag' in sent) && options?.ifMatch === undefined) {
    throw new Error(
      `This ${name} has no etag, as in a list. Send only the fields to change, or read it by its id first.`,
    );
  }
}

/** JSON makes `null` of an invalid `Date`, which would be access from now, or for ever. */
export function checkedTerms(terms: AssignmentTerms): AssignmentTerms {
  for (const field of ['validFrom', 'validTo'] as const) {
    const given = terms[field];
    if (given instanceof Date ? Number.isNaN(given.getTime()) : typeof given === 'string' && !given.trim()) {
      throw new Error(`${field} is empty or an invalid Date. Give a date, or null for its default.`);
    }
  }
  return terms;
}
