import { Inject, Injectable } from '@nestjs/common';
import { createHmac } from 'node:crypto';
import { SETTINGS } from '../core.module.js';
import { ADMIN_CLIENT_ID, PERMISSIONS, secretHashOf, type Client, type OidcEntry } from '../settings/clients-file.js';
import { ADMIN_SECRET_FILE, keptSecret, tokenSecretOf } from '../settings/secret-files.js';
import type { Settings } from '../settings/settings.js';

const ADMIN_USER_ID = 100000;

/** The admin and the entries of the clients file. */
@Injectable()
export class Clients {
  private readonly byClientId: Map<string, Client>;
  private readonly byUserId = new Map<number, (Client | OidcEntry)[]>();
  private readonly tokenSecret: string;

  constructor(@Inject(SETTINGS) settings: Settings) {
    const { dataDir, companies, clients, oidcEntries, adminSecret } = settings;
    this.tokenSecret = tokenSecretOf(settings);
    const admin: Client = {
      clientId: ADMIN_CLIENT_ID,
      secretHash: secretHashOf(adminSecret ?? keptSecret(dataDir, ADMIN_SECRET_FILE)),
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

  /** Only one that has a secret. */
  named(clientId: string): Client | undefined {
    return this.byClientId.get(clientId);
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
    const client = this.named(clientId);
    return client && this.fingerprintOf(client) === fingerprint ? client : undefined;
  }

  withUserId(userId: number): (Client | OidcEntry)[] {
    return this.byUserId.get(userId) ?? [];
  }
}
