import { z } from 'zod';
import { ISSUER_EXPECTED, issuerUrl } from './issuer-url.js';

/** Which tokens an entry of the clients file is for. */
export interface OidcRule {
  issuer: string;
  audience: string;
  /** As text, since an issuer may send the number 7 as "7". */
  claims: Record<string, string>;
  /** The same for all of one issuer's entries. */
  subjectClaim: string;
}

export type WrittenRule = Omit<OidcRule, 'subjectClaim'> & { subjectClaim?: string | null };

/** These change, and pass to someone else. */
const NOT_LASTING = ['email', 'name', 'preferred_username', 'unique_name', 'upn'];

const text = z.string().trim().normalize();
const filled = text.min(1, 'must not be empty');

export const OIDC_RULE: z.ZodType<WrittenRule> = z.strictObject({
  issuer: text
    .refine((given) => !given.includes('/.well-known/'), 'must end before /.well-known/')
    .transform(issuerUrl)
    .pipe(z.string(ISSUER_EXPECTED)),
  audience: filled,
  claims: z
    .record(
      z.string().regex(/^\S(.*\S)?$/),
      z
        .union([z.string(), z.int(), z.boolean()], 'must be one text, whole number or boolean. Give each its own entry')
        .transform(String)
        .pipe(filled),
    )
    .refine((claims) => Object.keys(claims).length > 0, 'must not be empty, or anyone at that issuer would get in'),
  subjectClaim: filled
    .refine((claim) => !NOT_LASTING.includes(claim.toLowerCase()), 'must be an id that lasts, such as sub or oid')
    .nullish(),
});

/**
 * The claims that these entries know one issuer's subjects by. There must be just one, or a person would have two ids
 * and could approve their own change. A machine's entry that names none follows the others.
 */
export function subjectClaimsOf(issuer: string, entries: { oidc?: WrittenRule | null; userId?: unknown }[]): string[] {
  const named = entries.flatMap(({ oidc, userId }) =>
    oidc?.issuer === issuer ? (oidc.subjectClaim ?? (userId ? [] : 'sub')) : [],
  );
  return named.length > 0 ? [...new Set(named)] : ['sub'];
}
