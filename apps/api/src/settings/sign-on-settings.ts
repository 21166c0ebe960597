import { badSetting, type Environment } from '#runtime';
import type { OidcEntry } from './clients-file.js';
import { ISSUER_EXPECTED, issuerUrl } from './issuer-url.js';

/** The console as a client of an issuer. */
export interface SignOnSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  scope: string;
}

const [ISSUER, SCOPE] = ['ROLEBOOK_OIDC_ISSUER', 'ROLEBOOK_OIDC_SCOPE'];
const NEEDED = [ISSUER, 'ROLEBOOK_OIDC_CLIENT_ID', 'ROLEBOOK_OIDC_CLIENT_SECRET'];

export function readSignOnSettings(environment: Environment, entries: OidcEntry[]): SignOnSettings | undefined {
  const given = [...NEEDED, SCOPE].find((name) => environment.text(name));
  if (!given) return undefined;
  const missing = NEEDED.find((name) => !environment.text(name));
  if (missing) throw badSetting(missing, `must be set, since ${given} is`);

  const [spelled, clientId, clientSecret] = NEEDED.map((name) => environment.text(name)) as [string, string, string];
  const issuer = issuerUrl(spelled);
  if (!issuer) throw badSetting(ISSUER, ISSUER_EXPECTED);
  if (entriesForConsole({ issuer, clientId }, entries).length === 0) {
    const entry = `an entry with the issuer ${issuer} and the audience ${clientId}`;
    throw badSetting(ISSUER, `would let nobody in. Give the clients file ${entry}`);
  }

  const words = (environment.text(SCOPE) ?? '').split(/[\s,]+/).filter(Boolean);
  return { issuer, clientId, clientSecret, scope: [...new Set(['openid', 'profile', ...words])].join(' ') };
}

/** An ID token's audience is the client that asked for it. */
export const entriesForConsole = (
  { issuer, clientId }: Pick<SignOnSettings, 'issuer' | 'clientId'>,
  entries: OidcEntry[],
): OidcEntry[] => entries.filter(({ oidc }) => oidc.issuer === issuer && oidc.audience === clientId);
