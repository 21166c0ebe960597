import { randomBytes } from 'node:crypto';
import { ApiError } from '#contract';
import { digestOf } from '#runtime';
import type { OidcEntry, SignOnSettings } from '../../settings/index.js';
import { ISSUER_TIMEOUT_SECONDS, reasonOf } from './discovery.js';
import type { Issuer } from './issuer.js';
import { match, type Match } from './matching.js';
import type * as OpenId from 'openid-client';

/** What a browser keeps while it is away at the issuer. */
export interface Attempt {
  state: string;
  nonce: string;
  verifier: string;
  redirectUri: string;
}

/** What the issuer says of a person now. */
export interface Confirmation {
  match: Match;
  /** How long that may be relied on without a new ID token, in milliseconds since 1970. */
  holdsUntil: number;
  refreshToken: string | undefined;
}

/** What openid-client's errors have among them. One from `fetch` has no code. */
type Failure = Error & { code?: string; status?: number; error?: string; error_description?: string };

/** Some issuers' ID tokens last a day. */
const MAX_TRUSTED_MS = 60 * 60_000;

const random = (): string => randomBytes(32).toString('base64url');

/** A `consent` must stay, or no refresh token may come. `none` goes with no other word. */
const withLogin = (prompt: string | null): string =>
  [...new Set(['login', ...(prompt?.split(' ') ?? [])])].filter((word) => word !== 'none').join(' ');

/** The console's side of the authorization code flow with PKCE. */
export class CodeFlow {
  constructor(
    private readonly settings: SignOnSettings,
    private readonly issuer: Issuer,
    readonly entries: OidcEntry[],
  ) {}

  /** With `mustLogIn`, the issuer asks who it is even if it knows the browser. */
  async begin(redirectUri: string, mustLogIn: boolean): Promise<{ url: string; attempt: Attempt }> {
    const attempt = { state: random(), nonce: random(), verifier: random(), redirectUri };
    const parameters = new URLSearchParams(this.settings.parameters);
    const own = {
      redirect_uri: redirectUri,
      scope: this.settings.scope,
      state: attempt.state,
      nonce: attempt.nonce,
      code_challenge: digestOf(attempt.verifier),
      code_challenge_method: 'S256',
      ...(mustLogIn && { prompt: withLogin(parameters.get('prompt')) }),
    };
    for (const [name, value] of Object.entries(own)) parameters.set(name, value);
    const url = await this.ask((openId, client) => openId.buildAuthorizationUrl(client, parameters));
    return { url: url.href, attempt };
  }

  async finish({ state, nonce, verifier, redirectUri }: Attempt, answer: URLSearchParams): Promise<Confirmation> {
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
    const tokens = await this.ask((openId, client) =>
      openId.authorizationCodeGrant(client, new URL(`${redirectUri}?${answer.toString()}`), checks),
    );
    return { ...(await this.read(tokens.id_token!)), refreshToken: tokens.refresh_token };
  }

  /** Asks again, without the browser. An issuer need not repeat what has not changed. */
  async confirm(earlier: Confirmation): Promise<Confirmation> {
    const tokens = await this.ask((openId, client) => openId.refreshTokenGrant(client, earlier.refreshToken!));
    const { match, holdsUntil } = tokens.id_token ? await this.read(tokens.id_token) : earlier;
    if (match.person.subject !== earlier.match.person.subject)
      throw new ApiError('signOnFailed', ['it named someone else']);
    return { match, holdsUntil, refreshToken: tokens.refresh_token ?? earlier.refreshToken };
  }

  private async read(idToken: string): Promise<Omit<Confirmation, 'refreshToken'>> {
    const claims = await this.issuer.verify(idToken);
    return {
      match: match(claims, this.entries),
      holdsUntil: Math.min(claims.exp! * 1000, Date.now() + MAX_TRUSTED_MS),
    };
  }

  private async ask<T>(question: (openId: typeof OpenId, client: OpenId.Configuration) => T | Promise<T>): Promise<T> {
    // Loaded here, so that a service without single sign-on starts no slower.
    const [openId, { metadata }] = await Promise.all([import('openid-client'), this.issuer.published()]);
    const { clientId, clientSecret, authMethod } = this.settings;
    const login = (authMethod === 'client_secret_post' ? openId.ClientSecretPost : openId.ClientSecretBasic)(
      clientSecret,
    );
    const client = new openId.Configuration(metadata, clientId, undefined, login);
    client.timeout = ISSUER_TIMEOUT_SECONDS;
    // The settings allow that on loopback only.
    if (this.issuer.url.startsWith('http:')) openId.allowInsecureRequests(client);

    try {
      return await question(openId, client);
    } catch (error) {
      throw this.failureOf(error as Failure);
    }
  }

  /** Tells an issuer that says no from one that says nothing. */
  private failureOf(thrown: Failure): ApiError {
    const { error, error_description: description, code, cause } = thrown;
    const status = thrown.status ?? (cause instanceof Response ? cause.status : undefined);
    const reason = error ? [error, description].filter(Boolean).join(': ') : reasonOf(thrown);
    const isSilent = status ? status >= 500 || status === 429 : !code || code === 'OAUTH_TIMEOUT';
    if (isSilent) return new ApiError('issuerUnavailable', [this.issuer.url, reason]);
    if (status !== 401 && error !== 'invalid_client') return new ApiError('signOnFailed', [reason]);
    const settings = `ROLEBOOK_OIDC_CLIENT_ID, ROLEBOOK_OIDC_CLIENT_SECRET or ROLEBOOK_OIDC_AUTH_METHOD (${this.settings.authMethod})`;
    return new ApiError('signOnFailed', [`it refused the console's ${settings}`]);
  }
}
