import type { Author, EarlierAuthor, Importer } from './authors.js';
import type { Commit, Scope, Stage } from './catalog.js';
import type { BundleSource, Lineage } from './lineage.js';
import type { Exception, Period, PersonalDetails } from './people.js';
import type { ChangeKind, DutyVersion, ModuleVersion, ObjectType, Version } from './version.js';

/** What moved a working copy. */
export type Reason = 'edit' | 'duty-added' | 'duty-removed' | 'discard' | 'restore' | 'import';

export interface Creation {
  key: string;
  scope: Scope;
  reason: Reason;
}

export interface Staging<Content> {
  name: string;
  commitId: number;
  /** `null` for a deletion. */
  version: Content | null;
}

export interface Provenance {
  formerKeys?: string[];
  lineage?: Lineage;
  /** Absent if the bundle named none: the importer then counts as the author. */
  authors?: Author[];
  earlierAuthors?: EarlierAuthor[];
  /** Those before this event's own author. */
  importers?: Importer[];
}

export interface Importing extends Provenance {
  name: string;
  key: string;
  kind: ChangeKind | 'adopted';
  /** The source's own key for it is not known yet. */
  isByName?: boolean;
}

interface Forced {
  /** `force` accepted new violations of the segregation of duties. */
  createsViolations?: boolean;
}

type DutyData = Omit<DutyVersion, 'permissions' | 'conflictsWith'> & Partial<DutyVersion>;

/**
 * Stored for ever, and published but for what is private: a field may be added, never changed or removed.
 * An optional field is one that events of version 1 lack, or that is left out when it has nothing to say.
 */
export interface EventData extends AccessEventData {
  /** A working copy appears: a new object, or a deleted one that is brought back. */
  RoleTemplateCreated: { roleTemplateId: number } & Version & Creation;
  RoleTemplateUpdated: { roleTemplateId: number; reason: Reason } & Version;
  RoleTemplateDeleted: { roleTemplateId: number; name: string; reason: Reason };
  RoleTemplateCommitted: { roleTemplateId: number } & Staging<Version>;
  RoleTemplateDeployed: { roleTemplateId: number } & Staging<Version>;
  /** The working copy now stands for a bundle's entry, under that entry's key. */
  RoleTemplateImported: { roleTemplateId: number } & Importing;

  DutyCreated: { dutyId: number } & DutyData & Partial<Creation>;
  DutyUpdated: { dutyId: number; reason?: Reason } & DutyData;
  DutyDeleted: { dutyId: number; name: string; reason?: Reason };
  DutyCommitted: { dutyId: number } & Staging<DutyVersion>;
  DutyDeployed: { dutyId: number } & Staging<DutyVersion>;
  DutyImported: { dutyId: number } & Importing;

  ModuleCreated: { moduleId: number } & ModuleVersion & Partial<Creation>;
  ModuleUpdated: { moduleId: number; reason?: Reason } & ModuleVersion;
  ModuleDeleted: { moduleId: number; name: string; reason?: Reason };
  ModuleCommitted: { moduleId: number } & Staging<ModuleVersion>;
  ModuleDeployed: { moduleId: number } & Staging<ModuleVersion>;
  ModuleImported: { moduleId: number } & Importing;

  /** An import found these committed versions to be its own in content, so they take its lineage besides theirs. */
  LineageRecorded: { objectType: ObjectType; objectIds: number[]; commitId: number; lineage: Lineage };
  /** An import deleted what was never here. The deletion is kept, so that no older bundle brings the object in. */
  TombstoneRecorded: {
    objectType: ObjectType;
    objectId: number;
    name: string;
    key: string;
    commitId: number;
  } & Provenance;
  CommitRecorded: { commitId: number; message: string; templateCount: number } & Partial<
    Pick<Commit, 'dutyCount' | 'moduleCount' | 'source' | 'revertedCommitId'>
  >;
  /** The log went back to an earlier state: all that it had after the event before this one is lost. */
  LogRestored: {
    /** A backup was served, or an operator confirmed the log as it was found. */
    reason: 'backup' | 'confirmation';
    /** When the backup was made, or else the time of the last event that was kept, if any was. */
    restoredTo: string | null;
    /** The highest sequence that is known to have been in use. */
    lastLostSequence: number | null;
  };
  /** Holds the place of what another program appended to the company's stream, so that the sequences have no gap. */
  ForeignEventSkipped: { foreignType: string };
  CommitApproved: { commitId: number; private: { comment: string | null } };
  DeploymentRecorded: { commitId: number } & Forced;
  BundleImported: {
    source: BundleSource | null;
    sourceCommitId: number | null;
    commitId: number | null;
    formatVersion?: number;
    /** How far it went. */
    stage?: Stage;
    /** After a promotion: the only objects that may differ from the source's commit. */
    unsettled?: Record<ObjectType, number[]>;
    /** It was to go further, and stopped for this commit's approval. */
    awaitedCommitId?: number;
  } & Forced;

  /** From here on, nothing comes into force in this company without a second person. */
  ApprovalRequired: Record<never, never>;
  ApprovalLifted: { private: { reason: string } };
  /** It is here to keep the request's idempotency key. `answerId` is an id in its answer that a repeat must give too, and is not published. */
  RequestChangedNothing: { answerId?: number };
}

// `private` stays in the log: Kafka and the feed get the rest. The person concerned is `subjectUserId`, since a
// published event's `userId` is its author.

interface UserData {
  subjectUserId: number;
  status: number;
  userLevel: number;
}

interface AssignmentData extends Period {
  userAssignmentId: number;
  roleId: number;
  subjectUserId: number;
}

/** `exceptions` and their reason come together, and only in an event that was given a reason. */
export interface AssignmentTerms extends AssignmentData {
  /** The start that was asked for, if a clock had passed it already. Should that clock be wrong, this one holds. */
  notBefore?: string;
  exceptions?: Exception[];
  private: { comment: string | null; exceptionReason?: string };
}

/** `expiry` is for one that had expired, and had to be over for the user to get another. */
export type EndReason = 'revocation' | 'deactivation' | 'expiry';

export interface AccessEventData {
  UserCreated: UserData & { private: PersonalDetails };
  UserUpdated: UserData & { private: PersonalDetails };
  UserStatusChanged: UserData;

  AssignmentCreated: AssignmentTerms;
  AssignmentUpdated: AssignmentTerms;
  /** It is over from now on, for good. One that merely expires has no event. */
  AssignmentEnded: AssignmentData & { reason: EndReason };
}

export type EventType = keyof EventData;

export type CatalogEvent<Type extends EventType = EventType> = { [T in Type]: { type: T; data: EventData[T] } }[Type];

/** An event with its place in the log and its author. */
export type PlacedEvent<Type extends EventType = EventType> = CatalogEvent<Type> & {
  id: string;
  sequence: number;
  /** The sequence of the last event of the same command. */
  changeEnd: number;
  logId: string;
  time: string;
  userId: number;
  /** Not stored. The projection adds it where the id has passed to a client of another name than its first. */
  authorName?: string;
};

export function eventsOfType<Type extends EventType>(events: CatalogEvent[], type: Type): EventData[Type][] {
  return events.filter((event) => event.type === type).map((event) => event.data as EventData[Type]);
}
