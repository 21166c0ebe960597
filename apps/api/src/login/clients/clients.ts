import { createHmac, timingSafeEqual } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '#contract';
import { SETTINGS } from '../../core.module.js';
import { ADMIN_CLIENT_ID, PERMISSIONS, secretHashOf, type Client, type OidcEntry } from '../../settings/index.js';
import type { ServiceSettings } from '../../settings/index.js';
import { MAX_FAILURES, Throttle } from './throttle.js';

const ADMIN_USER_ID = 100000;

export interface Credentials {
  clientId: string;
  secret: string;
}

/** Some gateways forward the caller's port too, which changes with every connection. */
const withoutPort = (address = ''): string =>
  /^\[(.*)\](?::\d+)?$/.exec(address)?.[1] ?? address.replace(/^([\d.]+):\d+$/, '$1');

/** The admin and the entries of the clients file. */
@Injectable()
export class Clients {
  private readonly byClientId: Map<string, Client>;
  private readonly byUserId = new Map<number, (Client | OidcEntry)[]>();
  private readonly tokenSecret: string;
  private readonly throttle = new Throttle((clientId) => this.byClientId.has(clientId));

  constructor(@Inject(SETTINGS) { companies, clients, oidcEntries, adminSecret, tokenSecret }: ServiceSettings) {
    this.tokenSecret = tokenSecret;
    const admin: Client = {
      clientId: ADMIN_CLIENT_ID,
      secretHash: secretHashOf(adminSecret),
      userId: ADMIN_USER_ID,
      name: 'Administrator',
      companies,
      permissions: PERMISSIONS,
    };
    this.byClientId = new Map([admin, ...clients].map((client) => [client.clientId, client]));
    for (const entry of [admin, ...clients, ...oidcEntries]) {
      if (entry.userId) this.byUserId.set(entry.userId, [...this.withUserId(entry.userId), entry]);
    }
  }

  /** `readings` are the ways to read what one caller sent. Past the limit even the right secret is refused. */
  authenticate(readings: Credentials[], request: FastifyRequest): Client {
    const address = withoutPort(request.ip);
    // Every reading counts, or each new spelling of an id would buy further guesses.
    const ids = [...new Set(readings.map(({ clientId }) => clientId))];
    if (ids.some((id) => this.throttle.isStopped(address, id))) throw new ApiError('tooManyLogins', [MAX_FAILURES]);

    for (const { clientId, secret } of readings) {
      const [client, given] = [this.byClientId.get(clientId), secretHashOf(secret)];
      if (client && timingSafeEqual(given, client.secretHash)) return client;
    }
    for (const id of ids) this.throttle.noteFailure(address, id);
    throw new ApiError('loginFailed');
  }

  /**
   * Tokens and sessions carry it, so they end when the client gets another secret or becomes another author. It is
   * keyed, or whoever read a token could try guesses at the secret.
   */
  fingerprintOf({ userId, secretHash }: Client): string {
    return createHmac('sha256', this.tokenSecret).update(`client ${userId} `).update(secretHash).digest('base64url');
  }

  /** The client that a token or a session was given to, unless that login has since been changed or removed. */
  stillLoggedIn(clientId: string, fingerprint: unknown): Client | undefined {
    const client = this.byClientId.get(clientId);
    return client && this.fingerprintOf(client) === fingerprint ? client : undefined;
  }

  /** Whether an entry writes under this id. */
  readonly isClient = (userId: number): boolean => this.byUserId.has(userId);

  withUserId(userId: number): (Client | OidcEntry)[] {
    return this.byUserId.get(userId) ?? [];
  }
}
