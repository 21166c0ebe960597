import { z } from 'zod';
import { ISSUER_EXPECTED, issuerUrl } from './issuer-url.js';

/** Which tokens an entry of the clients file is for. */
export interface OidcRule {
  issuer: string;
  audience: string;
  /** As text, since an issuer may send the number 7 as "7". */
  claims: Record<string, string>;
  /** A token's subject is the first of these that it has, or `sub` if none is named. The same for all of one issuer's entries. */
  subjectClaims: string[] | undefined;
}

export type WrittenRule = Omit<OidcRule, 'subjectClaims'> & { subjectClaim?: string[] | null };

/** These change, and pass to someone else. */
const NOT_LASTING = ['email', 'name', 'preferred_username', 'unique_name', 'upn'];

const text = z.string().trim().normalize();
const filled = text.min(1, 'must not be empty');
const lastingClaim = filled.refine(
  (claim) => !NOT_LASTING.includes(claim.toLowerCase().split('.').at(-1)!),
  'must be an id that lasts, such as sub or oid',
);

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
        .union(
          [z.string(), z.int(), z.boolean()],
          'must be one text, whole number or boolean. Give each its own entry, and name a nested claim as in realm_access.roles',
        )
        .transform(String)
        .pipe(filled),
    )
    .refine((claims) => Object.keys(claims).length > 0, 'must not be empty, or anyone at that issuer would get in'),
  subjectClaim: z.preprocess(
    (given) => (typeof given === 'string' ? [given] : given),
    z.array(lastingClaim).min(1).nullish(),
  ),
});
