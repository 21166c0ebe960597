import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS } from '../core.module.js';
import { ADMIN_CLIENT_ID, PERMISSIONS, secretHashOf, type Client, type OidcEntry } from '../settings/clients-file.js';
import { ADMIN_SECRET_FILE, keptSecret } from '../settings/secret-files.js';
import type { Settings } from '../settings/settings.js';

const ADMIN_USER_ID = 100000;

/** The admin and the entries of the clients file. */
@Injectable()
export class Clients {
  private readonly byClientId: Map<string, Client>;
  private readonly byUserId = new Map<number, (Client | OidcEntry)[]>();

  constructor(@Inject(SETTINGS) { dataDir, companies, clients, oidcEntries, adminSecret }: Settings) {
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

  withUserId(userId: number): (Client | OidcEntry)[] {
    return this.byUserId.get(userId) ?? [];
  }
}
