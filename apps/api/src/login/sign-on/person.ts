import type { JWTPayload } from 'jose';
import { hash } from 'node:crypto';
import { asAuthorName } from '#catalog';
import { ApiError } from '#contract';
import { FIRST_PERSON_ID, type Person } from '#event-log';
import type { OidcRule } from '../../settings/oidc-rule.js';

const PERSON_IDS = 2 ** 31 - FIRST_PERSON_ID;
/** OpenID Connect allows 255 characters, and a pipeline's subject may hold a long branch name. */
const MAX_SUBJECT_BYTES = 1000;
/** These would turn the text around a name backwards. */
const DIRECTION_MARKS = /[\u202A-\u202E\u2066-\u2069]/g;

/** The same in every company and installation. Logs hold these ids, so this must never change. */
export function authorIdOf({ issuer, subject }: Person): number {
  return FIRST_PERSON_ID + (hash('sha256', JSON.stringify([issuer, subject]), 'buffer').readUIntBE(0, 6) % PERSON_IDS);
}

export function personIn(claims: JWTPayload, { issuer, subjectClaim }: OidcRule): Person {
  const given = claims[subjectClaim];
  const subject = Number.isSafeInteger(given) ? String(given) : given;
  if (typeof subject !== 'string' || !/^\P{Cc}+$/u.test(subject) || Buffer.byteLength(subject) > MAX_SUBJECT_BYTES) {
    throw new ApiError('claimUnfit', [subjectClaim]);
  }
  return { issuer, subject, name: asAuthorName(nameIn(claims) || subject)! };
}

function nameIn(claims: JWTPayload): string {
  const text = (name: string): string => {
    const value = claims[name];
    return typeof value === 'string' ? value.replace(DIRECTION_MARKS, '').replace(/\s+/g, ' ').trim() : '';
  };
  return text('name') || `${text('given_name')} ${text('family_name')}`.trim() || text('preferred_username');
}
