import type { JWTPayload } from 'jose';
import { ApiError } from '#contract';
import type { Person } from '#event-log';
import type { OidcEntry } from '../../settings/index.js';
import { aliasesIn, claimAt, personIn } from './person.js';

/** Whom a token is about, and the entries that it fits: at least one, in the file's order. */
export interface Match {
  person: Person;
  aliases: string[];
  entries: OidcEntry[];
  lacksGroups: boolean;
}

const isScalar = (value: unknown): value is string | number | boolean =>
  ['string', 'number', 'boolean'].includes(typeof value);

const holds = (claim: unknown, wanted: string): boolean =>
  (Array.isArray(claim) ? claim : [claim]).some((value) => isScalar(value) && String(value) === wanted);

const fits = (claims: JWTPayload, { oidc }: OidcEntry, passedOver?: string): boolean =>
  Object.entries(oidc.claims).every(([name, wanted]) => name === passedOver || holds(claimAt(claims, name), wanted));

/** Entra says so in one of two ways. The address that it gives for the groups is never asked. */
function areGroupsLeftOut({ groups, hasgroups, _claim_names: elsewhere }: JWTPayload): boolean {
  return groups === undefined && Boolean(hasgroups ?? (elsewhere as { groups?: unknown } | undefined)?.groups);
}

/** `claims` are verified, and `candidates` are entries of their issuer. */
export function match(claims: JWTPayload, candidates: OidcEntry[]): Match {
  const addressed = candidates.filter(({ oidc }) => holds(claims.aud, oidc.audience));
  if (!addressed[0]) throw new ApiError('audienceWrong', [JSON.stringify(claims.aud ?? null)]);

  const person = personIn(claims, addressed[0].oidc);
  const entries = addressed.filter((entry) => fits(claims, entry));
  const lacksGroups =
    areGroupsLeftOut(claims) && addressed.some((entry) => entry.oidc.claims.groups && fits(claims, entry, 'groups'));
  if (entries.length === 0) {
    const names = new Set(addressed.flatMap(({ oidc }) => Object.keys(oidc.claims)));
    throw lacksGroups
      ? new ApiError('groupsLeftOut')
      : new ApiError('noEntryMatches', [person.name, [...names].join(', ')]);
  }

  const [machine, ...others] = entries.filter(({ userId }) => userId);
  const rival = others.find(({ userId }) => userId !== machine!.userId);
  if (rival) throw new ApiError('twoMachinesMatch', [machine!.clientId, rival.clientId]);
  return { person, aliases: aliasesIn(claims, person), entries, lacksGroups };
}
