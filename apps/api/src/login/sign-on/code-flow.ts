import { randomBytes } from 'node:crypto';
import type * as OpenId from 'openid-client';
import { ApiError } from '#contract';
import { digestOf } from '#runtime';
import type { OidcEntry } from '../../settings/clients-file.js';
import type { SignOnSettings } from '../../settings/sign-on-settings.js';
import { ISSUER_TIMEOUT_SECONDS, reasonOf } from './discovery.js';
import type { Issuer } from './issuer.js';
import { match, type Match } from './matching.js';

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
  refreshToken: string | undefined;
}

/** What openid-client's errors have among them. One from `fetch` has no code. */
type Failure = Error & { code?: string; status?: number; error?: string; error_description?: string };

const random = (): string => randomBytes(32).toString('base64url');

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
    const url = await this.ask((openId, client) =>
      openId.buildAuthorizationUrl(client, {
        redirect_uri: redirectUri,
        scope: this.settings.scope,
        state: attempt.state,
        nonce: attempt.nonce,
        code_challenge: digestOf(attempt.verifier),
        code_challenge_method: 'S256',
        ...(mustLogIn && { prompt: 'login' }),
      }),
    );
    return { url: url.href, attempt };
  }

  async finish({ state, nonce, verifier, redirectUri }: Attempt, answer: URLSearchParams): Promise<Confirmation> {
    const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
    const tokens = await this.ask((openId, client) =>
      openId.authorizationCodeGrant(client, new URL(`${redirectUri}?${answer.toString()}`), checks),
    );
    return { match: await this.matchOf(tokens.id_token!), refreshToken: tokens.refresh_token };
  }

  /** Asks again, without the browser. An issuer need not repeat what has not changed. */
  async confirm(earlier: Match, refreshToken: string): Promise<Confirmation> {
    const tokens = await this.ask((openId, client) => openId.refreshTokenGrant(client, refreshToken));
    const match = tokens.id_token ? await this.matchOf(tokens.id_token) : earlier;
    if (match.person.subject !== earlier.person.subject) throw new ApiError('signOnFailed', ['it named someone else']);
    return { match, refreshToken: tokens.refresh_token ?? refreshToken };
  }

  private async matchOf(idToken: string): Promise<Match> {
    return match(await this.issuer.verify(idToken), this.entries);
  }

  private async ask<T>(question: (openId: typeof OpenId, client: OpenId.Configuration) => T | Promise<T>): Promise<T> {
    // Loaded here, so that a service without single sign-on starts no slower.
    const [openId, { metadata }] = await Promise.all([import('openid-client'), this.issuer.published()]);
    const { clientId, clientSecret } = this.settings;
    // Issuers disagree on how HTTP Basic escapes a secret.
    const takesForm = metadata.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    const login = (takesForm ? openId.ClientSecretPost : openId.ClientSecretBasic)(clientSecret);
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
    return new ApiError('signOnFailed', [status === 401 && !error ? "it refused the console's id or secret" : reason]);
  }
}
