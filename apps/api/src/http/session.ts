import type { Person } from '#event-log';
import type { Client, Permission } from '../settings/clients-file.js';

/** Who is calling, and what they may do. Plain data, since it goes along to a background thread. */
export interface Session {
  /** For an issuer's token, what its entries add up to. A person's `userId` is their author id. */
  client: Pick<Client, 'clientId' | 'userId' | 'name' | 'companies'>;
  /** By company. */
  permissions: ReadonlyMap<string, readonly Permission[]>;
  /** Until when this may be relied on, in milliseconds since 1970. */
  expiresAt: number;
  /** The id that the token's issuer and subject give, also where an entry makes it a machine with another. */
  subjectId?: number;
  /** For an issuer's token: its subject, and what else in it could be the subject of another. */
  knownAs?: string[];
  /** Unless it is a client or a machine. */
  person?: Person;
  /** The companies where a client has that person's id. */
  idTakenIn?: string[];
  /** More entries might have matched, had the issuer sent the groups. */
  lacksGroups?: boolean;
}

export const mayIn = ({ permissions }: Session, company: string, permission: Permission): boolean =>
  permissions.get(company)?.includes(permission) ?? false;

export function sessionOfClient(
  { clientId, userId, name, companies, permissions }: Client,
  expiresAt: number,
): Session {
  return {
    client: { clientId, userId, name, companies },
    permissions: new Map(companies.map((company) => [company, permissions])),
    expiresAt,
  };
}
