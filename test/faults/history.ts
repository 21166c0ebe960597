// What the clients asked and were told.

export type Outcome = 'done' | 'refused' | 'unknown';

export interface Attempt {
  instance: number;
  outcome: Outcome;
  /** Absent if no answer came. */
  status?: number;
  position?: number;
  /** Of the template, duty, module or commit that the answer names. */
  id?: number;
}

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
] as const;

export type WriteKind = (typeof WRITE_KINDS)[number];

export interface Intent {
  kind: WriteKind;
  company: string;
  /** Unique. It is the description or commit message where the write has one, and any Idempotency-Key. */
  token: string;
  name?: string;
  requiredUserLevel?: number;
  roleTemplateId?: number;
  dutyId?: number;
  moduleId?: number;
  commitId?: number;
}

export interface Write extends Intent {
  attempts: Attempt[];
}

export interface Read extends Attempt {
  company: string;
  roleTemplateId: number;
  /** Sent as Rolebook-Min-Position, or else the last position at which this same instance acknowledged a write. */
  mustReflect: number;
  /** `null` for a 404. */
  seen?: { name: string; description: string | null } | null;
}

export interface History {
  writes: Write[];
  reads: Read[];
}

/** A refusal settles only its own attempt: an earlier one without an answer may still land. */
export function outcomeOf({ attempts }: Write): Outcome {
  const outcomes = attempts.map(({ outcome }) => outcome);
  return outcomes.includes('done') ? 'done' : outcomes.includes('unknown') ? 'unknown' : 'refused';
}

export const operationCount = ({ writes, reads }: History): number => writes.length + reads.length;
