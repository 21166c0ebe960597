import { hash } from 'node:crypto';
import type { JWTPayload } from 'jose';
import { asAuthorName } from '#catalog';
import { ApiError } from '#contract';
import { FIRST_PERSON_ID, type Person } from '#event-log';
import type { OidcRule } from '../../settings/index.js';

const PERSON_IDS = 2 ** 31 - FIRST_PERSON_ID;
/** OpenID Connect allows 255 characters, and a pipeline's subject may hold a long branch name. */
const MAX_SUBJECT_BYTES = 1000;
/** These would turn the text around a name backwards. */
const DIRECTION_MARKS = /[\u202A-\u202E\u2066-\u2069]/g;
/** What one token has as its subject, another of the same person's may have in one of these. */
const ALIAS_CLAIMS = ['sub', 'uid', 'oid', 'email', 'preferred_username', 'upn'];
/** They must fit in a cookie. */
const MAX_ALIAS_BYTES = 128;

/** The same in every company and installation. Logs hold these ids, so this must never change. */
export function authorIdOf({ issuer, subject }: Pick<Person, 'issuer' | 'subject'>): number {
  return FIRST_PERSON_ID + (hash('sha256', JSON.stringify([issuer, subject]), 'buffer').readUIntBE(0, 6) % PERSON_IDS);
}

/** Dots lead into a nested claim, as in `realm_access.roles`. A name may hold dots itself, and the longest name wins. */
export function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || !claims || Array.isArray(claims)) return undefined;
  for (let end = path.length; end > 0; end = path.lastIndexOf('.', end - 1)) {
    const name = path.slice(0, end);
    if (!Object.hasOwn(claims, name)) continue;
    const value = (claims as Record<string, unknown>)[name];
    return name === path ? value : claimAt(value, path.slice(end + 1));
  }
  return undefined;
}

function textAt(claims: JWTPayload, path: string): unknown {
  const given = claimAt(claims, path);
  return Number.isSafeInteger(given) ? String(given) : given;
}

export function personIn(claims: JWTPayload, { issuer, subjectClaims = ['sub'] }: OidcRule): Person {
  const subject = subjectClaims
    .map((path) => textAt(claims, path))
    .find((given) => given !== undefined && given !== null);
  if (typeof subject !== 'string' || !/^\P{Cc}+$/u.test(subject) || Buffer.byteLength(subject) > MAX_SUBJECT_BYTES) {
    throw new ApiError('claimUnfit', [subjectClaims.join(', ')]);
  }
  return { issuer, subject, name: asAuthorName(nameIn(claims) || subject)! };
}

/** The other subjects that this person may have written under. They only ever bar an approval, so they need not last. */
export function aliasesIn(claims: JWTPayload, { subject }: Person): string[] {
  return [...new Set(ALIAS_CLAIMS.map((name) => textAt(claims, name)))].filter(
    (alias): alias is string =>
      typeof alias === 'string' && alias !== subject && Buffer.byteLength(alias) <= MAX_ALIAS_BYTES,
  );
}

function nameIn(claims: JWTPayload): string {
  const text = (name: string): string => {
    const value = claims[name];
    return typeof value === 'string' ? value.replace(DIRECTION_MARKS, '').replace(/\s+/g, ' ').trim() : '';
  };
  return text('name') || `${text('given_name')} ${text('family_name')}`.trim() || text('preferred_username');
}
