import { badSetting, type Environment } from '#runtime';
import type { OidcEntry } from './clients-file.js';
import { ISSUER_EXPECTED, issuerUrl } from './oidc-rule.js';

/** The console as a client of an issuer. */
export interface SignOnSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  scope: string;
  /** More for the authorization request, as a query. */
  parameters: string;
  authMethod: (typeof AUTH_METHODS)[number];
}

const AUTH_METHODS = ['client_secret_basic', 'client_secret_post'] as const;

const ISSUER = 'ROLEBOOK_OIDC_ISSUER';
const SCOPE = 'ROLEBOOK_OIDC_SCOPE';
const PARAMETERS = 'ROLEBOOK_OIDC_PARAMETERS';
const AUTH_METHOD = 'ROLEBOOK_OIDC_AUTH_METHOD';
const NEEDED = [ISSUER, 'ROLEBOOK_OIDC_CLIENT_ID', 'ROLEBOOK_OIDC_CLIENT_SECRET'] as const;

/** The flow's safety rests on these, or they have settings of their own. */
const OWN_PARAMETER =
  /^(client_(id|secret)|code_challenge(_method)?|nonce|redirect_uri|request(_uri)?|response_(mode|type)|scope|state)$/i;

export function readSignOnSettings(environment: Environment, entries: OidcEntry[]): SignOnSettings | undefined {
  const given = ([...NEEDED, SCOPE, PARAMETERS, AUTH_METHOD] as const).find((name) => environment.text(name));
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
  return {
    issuer,
    clientId,
    clientSecret,
    scope: [...new Set(['openid', 'profile', ...words])].join(' '),
    parameters: readParameters(environment),
    authMethod: environment.choice(AUTH_METHOD, AUTH_METHODS) ?? 'client_secret_basic',
  };
}

function readParameters(environment: Environment): string {
  const parameters = new URLSearchParams(environment.text(PARAMETERS));
  for (const [name, value] of parameters) {
    // An = in a value is how a comma or a space in place of & shows.
    if (!/^[\w.:-]+$/.test(name) || !value || /[\s,;][\w-]+=/.test(value)) {
      throw badSetting(PARAMETERS, 'must be names and values as in a URL, such as prompt=consent&access_type=offline');
    }
    if (OWN_PARAMETER.test(name)) throw badSetting(PARAMETERS, `must not have ${name}, which Rolebook sets itself`);
  }
  return parameters.toString();
}

/** An ID token's audience is the client that asked for it. */
export const entriesForConsole = (
  { issuer, clientId }: Pick<SignOnSettings, 'issuer' | 'clientId'>,
  entries: OidcEntry[],
): OidcEntry[] => entries.filter(({ oidc }) => oidc.issuer === issuer && oidc.audience === clientId);
