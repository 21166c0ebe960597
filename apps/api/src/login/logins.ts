import { Inject, Injectable } from '@nestjs/common';
import { jwtVerify, SignJWT } from 'jose';
import { LRUCache } from 'lru-cache';
import { timingSafeEqual } from 'node:crypto';
import { ApiError } from '#contract';
import { SETTINGS } from '../core.module.js';
import type { Session } from '../http/call.js';
import { ADMIN_CLIENT_ID, PERMISSIONS, secretHashOf, type Client } from '../settings/clients-file.js';
import { ADMIN_SECRET_FILE, keptSecret, TOKEN_SECRET_FILE } from '../settings/secret-files.js';
import type { Settings } from '../settings/settings.js';

const ADMIN_USER_ID = 100000;
const MAX_FAILURES = 20;
const FAILURE_WINDOW_MS = 60_000;

/** Exchanges secrets for tokens, and tokens for sessions. A token names its client; the rights come from the settings. */
@Injectable()
export class Logins {
  readonly tokenSeconds: number;
  private readonly clients: Map<string, Client>;
  private readonly signingKey: Buffer;
  private readonly verified = new LRUCache<string, Session>({ max: 10_000 });
  private readonly failures = new LRUCache<string, number[]>({ max: 100_000 });

  constructor(@Inject(SETTINGS) { dataDir, companies, clients, adminSecret, tokenSecret, tokenSeconds }: Settings) {
    const admin: Client = {
      clientId: ADMIN_CLIENT_ID,
      secretHash: secretHashOf(adminSecret ?? keptSecret(dataDir, ADMIN_SECRET_FILE)),
      userId: ADMIN_USER_ID,
      name: 'Administrator',
      companies,
      permissions: PERMISSIONS,
    };
    this.clients = new Map([admin, ...clients].map((client) => [client.clientId, client]));
    this.signingKey = Buffer.from(tokenSecret ?? keptSecret(dataDir, TOKEN_SECRET_FILE));
    this.tokenSeconds = tokenSeconds;
  }

  /** Gives a token. Past the limit even the right secret is refused, or guessing could go on. */
  async logIn(clientId: string, secret: string, address: string): Promise<string> {
    const now = Date.now();
    const failures = (this.failures.get(address) ?? []).filter((time) => time > now - FAILURE_WINDOW_MS);
    if (failures.length >= MAX_FAILURES) throw new ApiError('tooManyLogins', [MAX_FAILURES]);

    if (!this.accepts(clientId, secret)) {
      this.failures.set(address, [...failures, now]);
      throw new ApiError('loginFailed');
    }
    const claims = { sub: clientId, aud: 'rolebook', exp: now / 1000 + this.tokenSeconds };
    return new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(this.signingKey);
  }

  accepts(clientId: string, secret: string): boolean {
    const [client, given] = [this.clients.get(clientId), secretHashOf(secret)];
    return client !== undefined && timingSafeEqual(given, client.secretHash);
  }

  async sessionOf(token: string): Promise<Session> {
    const session = this.verified.get(token) ?? (await this.verify(token));
    if (!session || session.expiresAt <= Date.now()) throw new ApiError('tokenInvalid');
    return session;
  }

  readonly nameOf = (userId: number): string | undefined =>
    [...this.clients.values()].find((client) => client.userId === userId)?.name;

  private async verify(token: string): Promise<Session | undefined> {
    const options = { algorithms: ['HS256'], audience: 'rolebook', requiredClaims: ['sub', 'exp'] };
    const result = await jwtVerify(token, this.signingKey, options).catch(() => undefined);
    const client = result && this.clients.get(result.payload.sub!);
    if (!client) return undefined;

    const session = { client, expiresAt: result.payload.exp! * 1000 };
    this.verified.set(token, session);
    return session;
  }
}
