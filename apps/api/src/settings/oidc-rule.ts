import { z } from 'zod';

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

export const ISSUER_EXPECTED = 'must be an https:// URL without a query or credentials (http:// only on loopback)';

/** Whoever could alter an issuer's keys on their way could be anyone. */
export const isSafeToReach = ({ protocol, hostname }: URL): boolean =>
  protocol === 'https:' || (protocol === 'http:' && /^(127(\.\d+){3}|localhost|\[::1\])$/.test(hostname));

/** One spelling for each issuer, since people's ids are made from it. Gives `undefined` for what cannot be one. */
export function issuerUrl(text: string): string | undefined {
  const url = URL.parse(text);
  if (!url || !isSafeToReach(url) || url.search || url.hash || url.username || url.password) return undefined;
  // Without the lookbehind, a stranger's run of slashes would take time by its square.
  return url.origin + url.pathname.replace(/(?<!\/)\/+$/, '');
}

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
