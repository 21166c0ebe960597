import { exportJWK, generateKeyPair, SignJWT, type JWK } from 'jose';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import Provider, { type AdapterPayload, type Configuration } from 'oidc-provider';
import { freePort } from './ports.js';

type Claims = Record<string, unknown>;

export const AUDIENCE = 'rolebook';
const CONSOLE_SECRET = 'a secret of the console, with ~+%';

/** Its own pages load a font from the internet. */
const LOGIN_PAGE = `<!doctype html><title>Issuer</title><link rel="icon" href="data:,">
  <form method="post"><label>Account <input name="account"></label><button>Log in</button></form>`;

/** A real oidc-provider on loopback. Stop it in `afterAll`. */
export class Issuer {
  /** Who can log in, by subject, with their claims. Delete one to disable it. */
  readonly accounts = new Map<string, Claims>();
  /** The path of every request so far. */
  readonly requests: string[] = [];
  /** How each request for tokens logged in. */
  readonly authMethods: string[] = [];
  /** Or `undefined`, to leave that to oidc-provider's own rule, from the next `allowConsoles`. */
  givesRefreshTokens: boolean | undefined = true;
  /** Whether a refresh gives a new ID token. */
  repeatsIdToken = true;
  private keys: JWK[] = [];
  private consoleUrls: string[] = [];
  private provider!: Provider;
  private handle!: RequestListener;
  /** Outlasts the provider, which takes new keys and clients only by being made again. */
  private readonly stored = new Map<string, AdapterPayload>();
  private readonly server = createServer((request, response) => {
    this.requests.push(request.url!.split('?')[0]);
    if (request.url === '/token') this.authMethods.push(request.headers.authorization ? 'basic' : 'post');
    if (request.url!.startsWith('/interaction/')) void this.logIn(request, response);
    else this.handle(request, response);
  });

  constructor(readonly url: string) {}

  /** The `oidc` of an entry in the clients file. */
  rule(claims: Claims, more: object = {}) {
    return { issuer: this.url, audience: AUDIENCE, claims, ...more };
  }

  /** Signed with its newest key, for `AUDIENCE` and ten minutes unless the claims say otherwise. */
  token(claims: Claims, header: object = {}) {
    const [key] = this.keys;
    return new SignJWT({ iss: this.url, aud: AUDIENCE, exp: Math.floor(Date.now() / 1000) + 600, ...claims })
      .setProtectedHeader({ alg: 'RS256', kid: key.kid, ...header })
      .sign(key);
  }

  /** What makes an instance's console sign people in here. It also needs `allowConsoles`. */
  get consoleEnv() {
    return {
      ROLEBOOK_OIDC_ISSUER: this.url,
      ROLEBOOK_OIDC_CLIENT_ID: AUDIENCE,
      ROLEBOOK_OIDC_CLIENT_SECRET: CONSOLE_SECRET,
    };
  }

  allowConsoles(...urls: string[]) {
    this.consoleUrls.push(...urls);
    this.makeProvider();
  }

  async rotateKey({ keepsOld = true } = {}) {
    const { privateKey } = await generateKeyPair('RS256', { extractable: true });
    this.keys = [{ ...(await exportJWK(privateKey)), kid: randomUUID() }, ...(keepsOld ? this.keys : [])];
    this.makeProvider();
  }

  async start() {
    if (!this.server.listening)
      await once(this.server.listen(Number(new URL(this.url).port), '127.0.0.1'), 'listening');
    return this;
  }

  async stop() {
    if (!this.server.listening) return;
    this.server.close().closeAllConnections();
    await once(this.server, 'close');
  }

  private async logIn(request: IncomingMessage, response: ServerResponse) {
    if (request.method === 'GET') return void response.setHeader('Content-Type', 'text/html').end(LOGIN_PAGE);
    const accountId = new URLSearchParams(await text(request)).get('account')!;
    const refusal = { error: 'access_denied', error_description: `No account ${accountId}` };
    await this.provider.interactionFinished(
      request,
      response,
      this.accounts.has(accountId) ? { login: { accountId }, consent: {} } : refusal,
    );
  }

  private makeProvider() {
    this.provider = new Provider(this.url, this.configuration());
    this.provider.use(async (context, next) => {
      await next();
      const isRefresh = context.oidc?.params?.grant_type === 'refresh_token';
      if (isRefresh && !this.repeatsIdToken) context.body = { ...(context.body as object), id_token: undefined };
    });
    this.handle = this.provider.callback();
  }

  private configuration(): Configuration {
    const { accounts, stored } = this;
    const day = 24 * 3600;
    const console = {
      client_id: AUDIENCE,
      client_secret: CONSOLE_SECRET,
      grant_types: ['authorization_code', 'refresh_token'],
      redirect_uris: this.consoleUrls.map((url) => `${url}/console/sign-on/callback`),
    };
    return {
      jwks: { keys: this.keys },
      clients: this.consoleUrls.length > 0 ? [console] : [],
      adapter: (model) => storageIn(stored, model),
      cookies: { keys: ['a key for tests'] },
      features: { devInteractions: { enabled: false } },
      pkce: { required: () => true },
      claims: { openid: ['sub'], profile: ['name', 'preferred_username', 'groups'] },
      // As Entra and Keycloak do, it puts the claims in the ID token, and asks for no consent.
      conformIdTokenClaims: false,
      loadExistingGrant: async ({ oidc: { provider, session } }) => {
        const known = session!.grantIdFor(AUDIENCE);
        if (known && stored.has(`Grant ${known}`)) return provider.Grant.find(known);
        const grant = new provider.Grant({ clientId: AUDIENCE, accountId: session!.accountId });
        grant.addOIDCScope('openid profile offline_access');
        await grant.save();
        return grant;
      },
      findAccount: (_, sub) =>
        accounts.has(sub) ? { accountId: sub, claims: () => ({ ...accounts.get(sub), sub }) } : undefined,
      ...(this.givesRefreshTokens !== undefined && { issueRefreshToken: () => this.givesRefreshTokens! }),
      rotateRefreshToken: true,
      renderError: (context, out) => void (context.body = out),
      // Long, for a service whose clock a test has put ahead.
      ttl: { AccessToken: day, Grant: day, IdToken: day, Interaction: day, RefreshToken: day, Session: day },
    };
  }
}

function storageIn(stored: Map<string, AdapterPayload>, model: string) {
  const ofModel = () => [...stored].filter(([key]) => key.startsWith(`${model} `));
  return {
    upsert: async (id: string, payload: AdapterPayload) => void stored.set(`${model} ${id}`, payload),
    find: async (id: string) => stored.get(`${model} ${id}`),
    findByUid: async (uid: string) => ofModel().find(([, payload]) => payload.uid === uid)?.[1],
    findByUserCode: async () => undefined,
    consume: async (id: string) => void (stored.get(`${model} ${id}`)!.consumed = Math.floor(Date.now() / 1000)),
    destroy: async (id: string) => void stored.delete(`${model} ${id}`),
    revokeByGrantId: async (grantId: string) => {
      for (const [key, payload] of ofModel()) if (payload.grantId === grantId) stored.delete(key);
    },
  };
}

export async function startIssuer() {
  const issuer = new Issuer(`http://127.0.0.1:${await freePort()}`);
  await issuer.rotateKey();
  return issuer.start();
}
