import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { jwtVerify, SignJWT } from 'jose';
import { LRUCache } from 'lru-cache';
import { timingSafeEqual } from 'node:crypto';
import type { NameOfUser } from '#catalog';
import { ApiError } from '#contract';
import { digestOf } from '#runtime';
import { SETTINGS } from '../core.module.js';
import type { Call, Session } from '../http/call.js';
import { Proxies } from '../http/proxies.js';
import { ADMIN_CLIENT_ID, PERMISSIONS, secretHashOf, type Client } from '../settings/clients-file.js';
import { ADMIN_SECRET_FILE, keptSecret, TOKEN_SECRET_FILE } from '../settings/secret-files.js';
import type { Settings } from '../settings/settings.js';
import type { Credentials } from './credentials.js';
import { grantedScope, limitedTo } from './scope.js';
import { MAX_FAILURES, Throttle } from './throttle.js';

const ADMIN_USER_ID = 100000;

/** Exchanges secrets for tokens, and tokens for sessions. The rights come from the settings, and a scope only narrows them. */
@Injectable()
export class Logins {
  readonly tokenSeconds: number;
  private readonly clients: Map<string, Client>;
  private readonly clientsOfUser = new Map<number, Client[]>();
  private readonly signingKey: Buffer;
  private readonly verified = new LRUCache<string, Session>({ max: 10_000 });
  private readonly throttle = new Throttle((clientId) => this.clients.has(clientId));

  constructor(
    @Inject(SETTINGS) { dataDir, companies, clients, adminSecret, tokenSecret, tokenSeconds }: Settings,
    private readonly proxies: Proxies,
  ) {
    const admin: Client = {
      clientId: ADMIN_CLIENT_ID,
      secretHash: secretHashOf(adminSecret ?? keptSecret(dataDir, ADMIN_SECRET_FILE)),
      userId: ADMIN_USER_ID,
      name: 'Administrator',
      companies,
      permissions: PERMISSIONS,
    };
    this.clients = new Map([admin, ...clients].map((client) => [client.clientId, client]));
    for (const client of this.clients.values()) {
      this.clientsOfUser.set(client.userId, [...(this.clientsOfUser.get(client.userId) ?? []), client]);
    }
    this.signingKey = Buffer.from(tokenSecret ?? keptSecret(dataDir, TOKEN_SECRET_FILE));
    this.tokenSeconds = tokenSeconds;
  }

  /** `readings` are the ways to read what one caller sent. The token's scope is what the client has of `asked`. */
  async logIn(
    readings: Credentials[],
    request: FastifyRequest,
    asked?: string,
  ): Promise<{ token: string; scope: string | undefined }> {
    const client = this.authenticate(readings, this.proxies.callerAddress(request));
    const scope = asked ? grantedScope(asked, client).join(' ') : undefined;
    const claims = { sub: client.clientId, aud: 'rolebook', exp: Date.now() / 1000 + this.tokenSeconds, scope };
    return { token: await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(this.signingKey), scope };
  }

  async sessionOf(token: string): Promise<Session> {
    // The token itself, as a key, would keep the whole header or URL that it was cut from in memory.
    const key = digestOf(token);
    let session = this.verified.get(key);
    if (!session) this.verified.set(key, (session = await this.verify(token)));
    if (session.expiresAt <= Date.now()) throw new ApiError('tokenInvalid');
    return session;
  }

  isClient(userId: number): boolean {
    return this.clientsOfUser.has(userId);
  }

  /** The names that a client may know: those of the company that it asks about, and then of its other companies. */
  namesFor({ session, store: { company } }: Call): NameOfUser {
    const { companies } = session.client;
    return (userId) => {
      const clients = this.clientsOfUser.get(userId) ?? [];
      const known =
        clients.find((client) => client.companies.includes(company)) ??
        clients.find((client) => client.companies.some((other) => companies.includes(other)));
      return known?.name;
    };
  }

  /** Past the limit even the right secret is refused, or guessing could go on. */
  private authenticate(readings: Credentials[], address: string): Client {
    // Every reading counts, or each new spelling of an id would buy further guesses.
    const ids = [...new Set(readings.map(({ clientId }) => clientId))];
    if (ids.some((id) => this.throttle.isStopped(address, id))) throw new ApiError('tooManyLogins', [MAX_FAILURES]);

    for (const { clientId, secret } of readings) {
      const [client, given] = [this.clients.get(clientId), secretHashOf(secret)];
      if (client && timingSafeEqual(given, client.secretHash)) return client;
    }
    for (const id of ids) this.throttle.noteFailure(address, id);
    throw new ApiError('loginFailed');
  }

  private async verify(token: string): Promise<Session> {
    const options = { algorithms: ['HS256'], audience: 'rolebook', requiredClaims: ['sub', 'exp'] };
    const result = await jwtVerify<{ scope?: string }>(token, this.signingKey, options).catch(() => undefined);
    const client = result && this.clients.get(result.payload.sub!);
    if (!client) throw new ApiError('tokenInvalid');

    const { scope, exp } = result.payload;
    return { client: limitedTo(scope?.split(' '), client), expiresAt: exp! * 1000 };
  }
}
