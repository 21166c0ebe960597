import type { EventData } from '#catalog';
import type { CompanyCheckpoint } from './checkpoint.js';
import type { EventLog, Register } from './event-log.js';
import { LogError } from './log-error.js';

export const IDENTITY_REGISTER = 'identity';
/** A log that has this register and no identity is a backup. */
export const BACKUP_REGISTER = 'restored';

export interface Identity {
  logId: string;
  /** Earlier ids, whose lost events an operator has given up. A read model that has some of them may start over. */
  givenUp?: string[];
  /** An event that some instance had and did not find here. It stops the instances that never had it, too. */
  missing?: CompanyCheckpoint;
  /** Set until each company's stream tells of it. */
  restore?: Restore;
  /** Set while `copy-log` fills this log. */
  isBeingCopied?: boolean;
  /** The hosts that `copy-log` has moved this log to. */
  movedTo?: string;
}

export interface Restore {
  reason: EventData['LogRestored']['reason'];
  companies: string[];
  backupTime?: string;
  /** By company, where it is known. */
  lastLostSequences?: Record<string, number>;
}

/** A backup of an earlier release has none of these fields. */
export type Backup = Partial<Pick<Restore, 'companies' | 'backupTime'> & Pick<Identity, 'givenUp'>>;

export const readIdentity = (log: EventLog): Promise<Register<Identity>> => log.readRegister(IDENTITY_REGISTER);

/** Tells whether the register was still at that revision. */
export const writeIdentity = (log: EventLog, revision: number, identity: Identity): Promise<boolean> =>
  log.writeRegister(IDENTITY_REGISTER, revision, identity);

export function assertNotMoved(identity: Identity | undefined): void {
  if (identity?.movedTo) throw new LogError('logMoved', [identity.movedTo]);
}
