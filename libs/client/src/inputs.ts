// What the client's methods take.
import type { Stage } from '#catalog';
import type { DateOrder } from '#contract';
import type { ListOptions, WriteOptions } from './transport/resources.js';

export interface ModuleInput {
  name: string;
  description?: string | null;
}

export interface DutyInput extends ModuleInput {
  requiredUserLevel?: number;
  /** The whole set, each as `TYPE:ACTION` or `TYPE:ACTION:ID`. */
  permissions?: string[];
  /** The whole set: the ids of the duties that one person must not hold with it. */
  conflictsWith?: number[];
}

export interface RoleTemplateInput extends Omit<DutyInput, 'permissions' | 'conflictsWith'> {
  type?: number;
  requiredModule?: { moduleId: number | null } | null;
  /** The whole set. */
  dutyIds?: number[];
}

/** With no list of ids at all, every change is committed. */
export interface CommitInput {
  message: string;
  roleTemplateIds?: number[];
  dutyIds?: number[];
  moduleIds?: number[];
  /** The position of the list of changes that was reviewed. */
  reviewedAt?: number;
}

export interface DriftOptions {
  /** How far the promotion will go. Default: deployed. */
  stage?: Stage;
  /** The `next` of the page before, or 0 for every object. */
  after?: number;
}

export interface DeploymentOptions extends WriteOptions {
  /** Accepts that users get duties that conflict. It lifts nothing else. */
  force?: boolean;
}

export interface ImportOptions {
  dryRun?: boolean;
  force?: boolean;
  /** How far the import goes. Default: deployed. */
  stage?: Stage;
  /** Leaves alone what is newer in the target. */
  keepNewer?: boolean;
  /** Deletes what the target has and the source lacks. */
  prune?: boolean;
}

export interface UserInput {
  name: string;
  firstName?: string | null;
  userLevel?: number;
  /** A new user needs a username, or an email to serve as one. */
  authentication?: { username?: string; oneTimePassword?: { email?: string | null; mobilePhone?: string | null } };
}

export interface UserListOptions extends ListOptions {
  /** Words to find in names, username and email. */
  search?: string;
}

/** A date such as `2099-12-31`, or a time without an offset, is in the service's time zone. */
export interface AssignmentTerms {
  /** Default, and for `null`: now. */
  validFrom?: Date | string | null;
  /** The last valid day, or the time at which it ends. Default, and for `null`: no end. */
  validTo?: Date | string | null;
  comment?: string | null;
  /** Accepts and records that the user gets duties that conflict. */
  exceptionReason?: string;
}

export interface AssignmentInput extends AssignmentTerms {
  userId: number;
}

export interface GrantListOptions extends ListOptions {
  /** Default: now. */
  asOf?: Date;
}

export interface SpreadsheetOptions extends Pick<WriteOptions, 'idempotencyKey'> {
  dryRun?: boolean;
  /** A dry run's `mark`. The import is refused unless it would do just the same. */
  ifMark?: string;
  /** Whether 01/02/2027 has its day or its month first. */
  dateOrder?: DateOrder;
  /** Of a CSV file that is not Unicode, such as `windows-1252`. */
  encoding?: string;
  /** The name of the sheet to read in an xlsx file. */
  sheet?: string;
}
