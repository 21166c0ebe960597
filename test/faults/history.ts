// What the clients asked and were told.
import type { Sheet } from './sheet.js';

export type Outcome = 'done' | 'refused' | 'unknown';

export interface Attempt {
  instance: number;
  outcome: Outcome;
  /** Absent if no answer came. */
  status?: number;
  position?: number;
  /** Of the template, duty, module, commit, user or assignment that the answer names. */
  id?: number;
  /** By `trueTime`. */
  sentAt: number;
  endedAt: number;
}

/** Each can take a user's access away: `setLevel` does if it demotes. */
export const REVOKING_KINDS = ['endAssignment', 'deactivate', 'putOnLeave', 'setLevel'] as const;

const ACCESS_KINDS = ['createUser', 'activate', 'assign', ...REVOKING_KINDS] as const;

export const WRITE_KINDS = [
  'create',
  'update',
  'delete',
  'createDuty',
  'updateDuty',
  'deleteDuty',
  'createModule',
  'addDuty',
  'removeDuty',
  'commit',
  'revert',
  'deploy',
  'load',
  ...ACCESS_KINDS,
] as const;

export type WriteKind = (typeof WRITE_KINDS)[number];

export type AccessKind = (typeof ACCESS_KINDS)[number];

export const isAboutAccess = (kind: WriteKind): kind is AccessKind => ACCESS_KINDS.includes(kind as AccessKind);

export interface Intent {
  kind: WriteKind;
  company: string;
  /** Unique. It is in the description, message, comment or user's name where the write has one, and is any Idempotency-Key. */
  token: string;
  name?: string;
  requiredUserLevel?: number;
  roleTemplateId?: number;
  dutyId?: number;
  moduleId?: number;
  commitId?: number;
  permissions?: string[];
  username?: string;
  userLevel?: number;
  userId?: number;
  userAssignmentId?: number;
  validFrom?: string;
  validTo?: string;
  /** An assignment without a comment, which changes nothing if the role is held. */
  isBare?: boolean;
  /** Of a load, which imports a spreadsheet that describes the same roles anew. */
  sheet?: Sheet;
}

export interface Write extends Intent {
  attempts: Attempt[];
}

export interface Query extends Attempt {
  company: string;
  /** Sent as Rolebook-Min-Position, or else the last position at which this same instance acknowledged a write. */
  mustReflect: number;
}

export interface Read extends Query {
  roleTemplateId: number;
  /** `null` for a 404. */
  seen?: { name: string; description: string | null } | null;
}

/** Asks how many roles have the level that one load gives them. */
export interface Count extends Query {
  level: number;
  seen?: number;
}

export interface Question {
  username: string;
  /** `TYPE:ACTION:ID`. */
  permission: string;
}

export interface Check extends Query, Question {
  statesPosition: boolean;
  isAllowed?: boolean;
}

/** The company that gets the source's commits, and no other writes. */
export const TARGET = 'TEST';
export const SOURCE = 'DEV';
export const WORKED_IN = [SOURCE, 'PROD'];
/** The company that gets the loads. In the others, revocations come so often that a large change would give way. */
export const BULK = 'BULK';

export interface Shipment {
  kind: 'promotion' | 'import';
  /** The source's. */
  commitId: number;
  outcome: Outcome;
}

export interface History {
  writes: Write[];
  reads: Read[];
  counts: Count[];
  checks: Check[];
  shipments: Shipment[];
}

/** In milliseconds since 1970, on the one clock that the clients share, and that no fault moves. */
export const trueTime = (): number => performance.timeOrigin + performance.now();

/** A refusal settles only its own attempt: an earlier one without an answer may still land. */
export function outcomeOf({ attempts }: Write): Outcome {
  const outcomes = attempts.map(({ outcome }) => outcome);
  return outcomes.includes('done') ? 'done' : outcomes.includes('unknown') ? 'unknown' : 'refused';
}

export const operationCount = ({ writes, reads, counts, checks, shipments }: History): number =>
  writes.length + reads.length + counts.length + checks.length + shipments.length;
