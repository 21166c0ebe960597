import type { Author, Credits } from './authors.js';
import type { Reference } from './kinds.js';
import type { BundleSource, Lineage } from './lineage.js';
import { FIRST_USER_ID, type People, type RoleHolders, type WritablePeople } from './people.js';
import { sameVersion, type AnyVersion, type ObjectType, type Versions } from './version.js';

/** In place of a company's name: the login's company, if it has just one. Otherwise the request is refused. */
export const ONLY_COMPANY = '$only';

export const STAGES = ['working', 'committed', 'deployed'] as const;

export type Stage = (typeof STAGES)[number];
export type Scope = 'LOCAL' | 'GLOBAL';

export interface ObjectId<Type extends ObjectType = ObjectType> {
  type: Type;
  id: number;
}

/** What an import left of one object. */
export interface Imported {
  version: AnyVersion | null;
  lineage: Lineage;
  /** A format 1 import knew it by its name alone, so the source's key is still to be learnt. */
  isByName: boolean;
}

/** A template, a duty or a module, with its version at each stage. */
export interface Versioned<Type extends ObjectType = ObjectType>
  extends ObjectId<Type>, Record<Stage, Versions[Type] | null> {
  /** Names it in bundles, across renames and companies. */
  key: string;
  /** The keys that it may have been shipped under before. */
  formerKeys: string[];
  /** The working copy's name, kept after a deletion. */
  name: string;
  scope: Scope;
  /** The committed version's. */
  lineage: Lineage;
  /** Who made the working copy differ from the committed version. */
  authors: Author[];
  /** The last import that was committed, and one that has only reached the working copy. */
  imported: Imported | null;
  staged: (Imported & Credits) | null;
  /** The commits that the committed and the deployed version came from; 0 for none. */
  committedIn: number;
  deployedFrom: number;
  /** The position at which the deployed version last moved. */
  deployedAt: number;
  /** The lineage of the last import that came into force as it was. */
  deployedImport: Lineage;
  /** Who last changed the working copy, and at which position. */
  changedBy: number;
  changedAt: number;
  /** Differs after every event about this object. */
  revision: string;
}

export type Naming = Pick<Versioned, 'key' | 'name' | 'scope'>;

/** An object as it is before its first event. */
export function blankObject({ type, id }: ObjectId, { key, name, scope }: Naming): Versioned {
  return {
    type,
    id,
    key,
    formerKeys: [],
    name,
    scope,
    working: null,
    committed: null,
    deployed: null,
    lineage: [],
    authors: [],
    imported: null,
    staged: null,
    committedIn: 0,
    deployedFrom: 0,
    deployedAt: 0,
    deployedImport: [],
    changedBy: 0,
    changedAt: 0,
    revision: '',
  };
}

// No event holds these two flags. They follow from an object's versions, so an edit that is undone clears them.

export const isChanged = (object: Versioned): boolean => !sameVersion(object.working, object.committed);

export const isPendingDeployment = (object: Versioned): boolean => !sameVersion(object.committed, object.deployed);

export type Template = Versioned<'roleTemplate'>;

export interface CommittedVersion<Type extends ObjectType = ObjectType> extends ObjectId<Type>, Credits {
  commitId: number;
  key: string;
  formerKeys: string[];
  name: string;
  version: Versions[Type] | null;
  lineage: Lineage;
  /** False if the commit only learnt more of the lineage. */
  isChange: boolean;
}

export interface Approval {
  userId: number;
  position: number;
  time: string;
  comment: string | null;
}

export interface Commit {
  id: number;
  logId: string;
  position: number;
  time: string;
  userId: number;
  message: string;
  templateCount: number;
  dutyCount: number;
  moduleCount: number;
  /** The commit that an import brought. */
  source: (BundleSource & { commitId: number }) | null;
  revertedCommitId: number | null;
  /** Each approver's last. */
  approvals: Approval[];
}

/** What has reached one stage of a company from one source. */
export interface LastImport {
  commitId: number;
  /** At that position, everything but the unsettled objects was as that commit of the source has it. */
  agreement: { commitId: number; position: number; unsettled: Record<ObjectType, number[]> } | null;
}

export interface Counters {
  /** The sequence of the last event. */
  position: number;
  nextIds: Record<ObjectType, number>;
  nextUserId: number;
  nextAssignmentId: number;
  lastCommitId: number;
  lastDeployedCommitId: number;
  needsApproval: boolean;
  /** The last import of a format 1 bundle. */
  lastImportByName: { source: string | null; commitId: number | null; time: string; position: number } | null;
}

export const initialCounters = (): Counters => ({
  position: 0,
  nextIds: { module: 100000, duty: 100000, roleTemplate: 100000 },
  nextUserId: FIRST_USER_ID,
  nextAssignmentId: 100000,
  lastCommitId: 0,
  lastDeployedCommitId: 0,
  needsApproval: false,
  lastImportByName: null,
});

/** A company's templates, duties and modules, the deleted ones too. Lists come in order of id. */
export interface Objects {
  object<Type extends ObjectType>(type: Type, id: number): Versioned<Type> | undefined;
  /** The one that has this key, if any does, and then those that had it. */
  keyed(type: ObjectType, key: string): Versioned[];
  /** The one whose version at that stage clashes with this name. */
  named(type: ObjectType, stage: Stage, name: string): Versioned | undefined;
  changed(type: ObjectType): Versioned[];
  pending(type: ObjectType): Versioned[];
  /** Those that have a version at some stage. */
  liveIds(type: ObjectType): number[];
  /** Those with an event after the first position, up to and including the second. */
  touchedIds(type: ObjectType, after: number, upTo: number): number[];
  /** At least every object of that type that has referred to it, in any version. */
  holderIds(definition: Reference, holderType: ObjectType): number[];
  /** Each pair of deployed duties in which one names the other in `conflictsWith`, and either is among these. */
  deployedConflicts(dutyIds: number[]): [naming: number, named: number][];
}

/** A company's commits, and the versions that they hold. */
export interface Commits {
  commit(id: number): Commit | undefined;
  /** Among the commits after the first, up to and including the second. */
  approvedCommitIds(after: number, upTo: number): number[];
  /** The last version committed at or before that commit. */
  committedAsOf<Type extends ObjectType>(object: ObjectId<Type>, commitId: number): CommittedVersion<Type> | undefined;
  /** In order of commit. */
  committedAfter<Type extends ObjectType>(object: ObjectId<Type>, commitId: number): CommittedVersion<Type>[];
  /** Each object's last version among the commits after the first, up to and including the second. */
  lastCommittedBetween(type: ObjectType, after: number, upTo: number): CommittedVersion[];
  /** Some of the same for all types, in order of commit, type and id, from just after a place in that order. */
  lastCommittedFrom(place: ObjectId & { commitId: number }, upTo: number, limit: number): CommittedVersion[];
}

/** All that the rules about one user may ask. A plan answers it for people who are not stored yet. */
export interface AccessCatalog extends Pick<Objects, 'object' | 'holderIds' | 'deployedConflicts'> {
  readonly company: string;
  readonly counters: Readonly<Counters>;
  readonly people: People;
}

/** One company's state, as the questions that the rules ask of it. No answer changes while a rule runs. */
export interface Catalog extends AccessCatalog, Objects, Commits {
  readonly people: People & RoleHolders;
  lastImport(source: string, stage: Stage): LastImport | undefined;
}

/** The same state as `evolve` sees it. */
export interface WritableCatalog extends Catalog {
  readonly counters: Counters;
  readonly people: WritablePeople & RoleHolders;
  /** `before` is the object as it was stored, if it was. */
  save(object: Versioned, before: Versioned | undefined): void;
  saveHolder(definition: Reference, holder: ObjectId): void;
  /** It replaces one of the same object and commit. */
  saveCommittedVersion(committed: CommittedVersion): void;
  /** It replaces one of the same id. */
  saveCommit(commit: Commit): void;
  saveImport(source: string, stage: Stage, lastImport: LastImport): void;
}

export const stagesUpTo = (stage: Stage): Stage[] => STAGES.slice(0, STAGES.indexOf(stage) + 1);

/** The import that left the working copy as it is, if one did. */
export function uneditedImport({ working, staged, imported }: Versioned): Imported | undefined {
  return [staged, imported].find((one) => one && sameVersion(one.version, working)) ?? undefined;
}

export const keysOf = ({ key, formerKeys }: { key: string; formerKeys: string[] }): string[] => [key, ...formerKeys];
