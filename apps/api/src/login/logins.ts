import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { jwtVerify, SignJWT } from 'jose';
import { LRUCache } from 'lru-cache';
import type { NameOfUser } from '#catalog';
import { ApiError } from '#contract';
import { isLive } from '#runtime';
import { SETTINGS } from '../core.module.js';
import type { Call } from '../http/call.js';
import { sessionOfClient, type Session } from '../http/session.js';
import { tokenSecretOf } from '../settings/secret-files.js';
import type { Settings } from '../settings/settings.js';
import { Store } from '../store.js';
import { authorNames } from './author-names.js';
import { Clients, type Credentials } from './clients/clients.js';
import { grantedScope, limitedTo } from './scope.js';
import { Approvers } from './sign-on/approvers.js';
import { Issuers } from './sign-on/issuers.js';

/** Exchanges secrets for tokens, and tokens for sessions. The rights come from the settings, and a scope only narrows them. */
@Injectable()
export class Logins {
  readonly tokenSeconds: number;
  /** Whether the console signs people in at an issuer. */
  readonly hasSignOn: boolean;
  private readonly signingKey: Buffer;
  private readonly verified = new LRUCache<string, Session>({
    max: 10_000,
    maxSize: 8 * 2 ** 20,
    sizeCalculation: (_session, token) => token.length,
  });

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly clients: Clients,
    private readonly issuers: Issuers,
    private readonly approvers: Approvers,
    private readonly store: Store,
  ) {
    this.signingKey = Buffer.from(tokenSecretOf(settings));
    this.tokenSeconds = settings.tokenSeconds;
    this.hasSignOn = settings.signOn !== undefined;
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

  isClient(userId: number): boolean {
    return this.clients.withUserId(userId).length > 0;
  }

  approverIdsOf(call: Call): number[] {
    return this.approvers.idsOf(call);
  }

  namesFor(call: Call): NameOfUser {
    return authorNames(call, this.clients, this.store);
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
