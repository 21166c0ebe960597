import { Inject, Injectable } from '@nestjs/common';
import { decodeJwt } from 'jose';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { LOGGER, SETTINGS } from '../../core.module.js';
import type { Session } from '../../http/index.js';
import { issuerUrl, MAX_TOKEN_SECONDS, type OidcEntry, type Permission, type Settings } from '../../settings/index.js';
import { Clients } from '../clients/clients.js';
import { Issuer } from './issuer.js';
import { match, type Match } from './matching.js';
import { authorIdOf } from './person.js';

/** Turns the tokens of the issuers that the clients file names into sessions. No other issuer is ever contacted. */
@Injectable()
export class Issuers {
  private readonly issuers = new Map<string | undefined, Issuer>();
  private readonly entries: OidcEntry[];

  constructor(
    @Inject(SETTINGS) { oidcEntries }: Settings,
    @Inject(LOGGER) logger: Logger,
    private readonly clients: Clients,
  ) {
    this.entries = oidcEntries;
    for (const { oidc } of oidcEntries) this.issuers.set(oidc.issuer, new Issuer(oidc.issuer, logger));
  }

  /** Fetches ahead of need, so that a wrong address is logged at once and an outage finds the keys here. */
  start(): void {
    for (const issuer of this.issuers.values()) issuer.published().catch(() => undefined);
  }

  at(url: string): Issuer {
    return this.issuers.get(url)!;
  }

  async sessionOf(token: string): Promise<Session> {
    const named = issuerNamedIn(token);
    if (!named || this.issuers.size === 0) throw new ApiError('tokenInvalid');
    const issuer = this.issuers.get(issuerUrl(named));
    if (!issuer) throw new ApiError('issuerUnknown', [named]);

    const claims = await issuer.verify(token);
    const candidates = this.entries.filter(({ oidc }) => oidc.issuer === issuer.url);
    const expiresAt = Math.min(claims.exp! * 1000, Date.now() + MAX_TOKEN_SECONDS * 1000);
    return this.sessionFor(match(claims, candidates), expiresAt);
  }

  sessionFor({ person, aliases, entries, lacksGroups }: Match, expiresAt: number): Session {
    const permissions = new Map<string, Permission[]>();
    for (const entry of entries) {
      for (const company of entry.companies) {
        permissions.set(company, [...new Set([...(permissions.get(company) ?? []), ...entry.permissions])]);
      }
    }
    const [companies, subjectId] = [[...permissions.keys()], authorIdOf(person)];
    const common = { permissions, expiresAt, subjectId, knownAs: [person.subject, ...aliases], lacksGroups };

    const machine = entries.find(({ userId }) => userId);
    if (machine) {
      const { clientId, userId, name } = machine;
      return { ...common, client: { clientId, userId: userId!, name, companies } };
    }
    const client = { clientId: entries[0]!.clientId, userId: subjectId, name: person.name, companies };
    const idTakenIn = this.clients.withUserId(subjectId).flatMap((other) => other.companies);
    return { ...common, client, person, idTakenIn };
  }
}

/** Not yet verified. It only chooses among the configured issuers. */
function issuerNamedIn(token: string): string | undefined {
  try {
    const { iss } = decodeJwt(token);
    return typeof iss === 'string' ? iss : undefined;
  } catch {
    return undefined;
  }
}
