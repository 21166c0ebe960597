import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { jwtVerify, SignJWT } from 'jose';
import { LRUCache } from 'lru-cache';
import { ApiError } from '#contract';
import { isLive } from '#runtime';
import { SETTINGS } from '../core.module.js';
import { sessionOfClient, type Session } from '../http/index.js';
import { PERMISSIONS, type Client, type Permission, type ServiceSettings } from '../settings/index.js';
import { Clients, type Credentials } from './clients/clients.js';
import { Issuers } from './sign-on/issuers.js';

/** Exchanges secrets for tokens, and tokens for sessions. The rights come from the settings, and a scope only narrows them. */
@Injectable()
export class Logins {
  readonly tokenSeconds: number;
  private readonly signingKey: Buffer;
  private readonly verified = new LRUCache<string, Session>({
    max: 10_000,
    maxSize: 8 * 2 ** 20,
    sizeCalculation: (_session, token) => token.length,
  });

  constructor(
    @Inject(SETTINGS) settings: ServiceSettings,
    private readonly clients: Clients,
    private readonly issuers: Issuers,
  ) {
    this.signingKey = Buffer.from(settings.tokenSecret);
    this.tokenSeconds = settings.tokenSeconds;
  }

  /** The token's scope is what the client has of `asked`. */
  async logIn(
    readings: Credentials[],
    request: FastifyRequest,
    asked?: string,
  ): Promise<{ token: string; scope: string | undefined }> {
    const client = this.clients.authenticate(readings, request);
    const scope = asked ? grantedScope(asked, client).join(' ') : undefined;
    const [exp, fingerprint] = [Date.now() / 1000 + this.tokenSeconds, this.clients.fingerprintOf(client)];
    const claims = { sub: client.clientId, aud: 'rolebook', exp, scope, fingerprint };
    return { token: await new SignJWT(claims).setProtectedHeader({ alg: 'HS256' }).sign(this.signingKey), scope };
  }

  async sessionOf(token: string): Promise<Session> {
    let session = this.verified.get(token);
    if (!session) {
      session = await this.sessionOfOwn(token);
      // An issuer's token is verified each time, since its key may be withdrawn.
      if (!session) return this.issuers.sessionOf(token);
      // A copy, since the token itself would keep the whole header or URL that it was cut from in memory.
      this.verified.set(Buffer.from(token).toString(), session);
    }
    if (!isLive(session.expiresAt, this.tokenSeconds * 1000)) throw new ApiError('tokenInvalid');
    return session;
  }

  private async sessionOfOwn(token: string): Promise<Session | undefined> {
    const options = { algorithms: ['HS256'], audience: 'rolebook', requiredClaims: ['sub', 'exp'] };
    const result = await jwtVerify<{ scope?: string }>(token, this.signingKey, options).catch(() => undefined);
    const client = result && this.clients.stillLoggedIn(result.payload.sub!, result.payload.fingerprint);
    if (!client) return undefined;

    const { scope, exp } = result.payload;
    return sessionOfClient(limitedTo(scope?.split(' '), client), exp! * 1000);
  }
}

/** OpenID Connect's own, which general clients send unasked. They set no limit. */
const OPENID_WORDS = ['openid', 'profile', 'email', 'address', 'phone', 'offline_access'];

/** What a client has of the scope that it asks for. A word such as `read` is meant as a limit, so it is never passed over. */
function grantedScope(asked: string, client: Client): readonly Permission[] {
  const words = (asked.toLowerCase().match(/[^\s,]+/g) ?? [asked]).filter((word) => !OPENID_WORDS.includes(word));
  const unknown = words.find((word) => !PERMISSIONS.includes(word as Permission));
  if (unknown) throw new ApiError('scopeUnknown', [unknown, PERMISSIONS.join(' ')]);
  if (words.length === 0) return client.permissions;

  const { permissions } = limitedTo(words, client);
  if (permissions.length === 0) throw new ApiError('scopeRefused', [asked]);
  return permissions;
}

function limitedTo(scope: string[] | undefined, client: Client): Client {
  return scope ? { ...client, permissions: client.permissions.filter((held) => scope.includes(held)) } : client;
}
