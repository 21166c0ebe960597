import type { Bundle, BundleSource, Drift, Excerpt, ExcerptQuery, Stage } from '#catalog';
import type { Deployment, Duty, HistoryEntry, Module, NamedObject } from '#contract';
import type { ObjectChange, ObjectCommit, ObjectImportReport, ObjectPendingDeployment } from '#contract';
import type { AuditEntry, RoleTemplate } from '#contract';
import { CatalogMethods, DUTIES, MODULES, TEMPLATES } from './catalog-methods.js';
import type { List, ListOptions, WriteOptions } from './client-base.js';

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

const REPOSITORY = '/system/repository';
const PATHS = { roleTemplate: TEMPLATES, duty: DUTIES, module: MODULES };
/** Without it, a server of an earlier release would leave out duties and modules, in silence. */
const VERSION_2 = { $useMinimumVersion: 2 };

type ObjectReference = Pick<NamedObject, 'objectType' | 'objectId'>;
type AnyObject = RoleTemplate | Duty | Module;

export const commitPath = (commitId: number): string => `${REPOSITORY}/commits/${commitId}`;

const pathOf = ({ objectType, objectId }: ObjectReference): string => `${PATHS[objectType]}/${objectId}`;

/** An object is a template, a duty or a module. */
export abstract class RepositoryMethods extends CatalogMethods {
  objectChanges(options?: ListOptions): Promise<List<ObjectChange>> {
    return this.list(`${REPOSITORY}/changes`, options, VERSION_2);
  }

  /** After a review of `objectChanges`. */
  commitObjects(commit: CommitInput, options?: WriteOptions): Promise<ObjectCommit> {
    return this.one({ method: 'POST', path: `${REPOSITORY}/commits`, query: VERSION_2, body: { commit }, ...options });
  }

  objectCommits(options?: ListOptions): Promise<List<ObjectCommit>> {
    return this.list(`${REPOSITORY}/commits`, options, VERSION_2);
  }

  /** With all of its changes, however many pages they take. */
  async objectCommit(commitId: number): Promise<ObjectCommit> {
    const path = commitPath(commitId);
    const commit = await this.one<ObjectCommit>({ method: 'GET', path, query: VERSION_2 });
    const isWhole = commit.changes!.length === commit.templateCount + commit.dutyCount + commit.moduleCount;
    return isWhole ? commit : { ...commit, changes: (await this.list<ObjectChange>(`${path}/changes`)).items };
  }

  /** Makes a commit that undoes that one. */
  revert(commitId: number, revert: { message?: string } = {}, options?: WriteOptions): Promise<ObjectCommit> {
    const path = `${commitPath(commitId)}/revert`;
    return this.one({ method: 'POST', path, query: VERSION_2, body: { revert }, ...options });
  }

  pendingObjects(options?: ListOptions): Promise<List<ObjectPendingDeployment>> {
    return this.list(`${REPOSITORY}/pending-deployments`, options, VERSION_2);
  }

  recordDeployment(commitId: number, { force, ...options }: DeploymentOptions = {}): Promise<Deployment> {
    return this.one({
      method: 'POST',
      path: `${REPOSITORY}/deployments`,
      body: { deployment: { commitId, force } },
      ...options,
    });
  }

  /** Gives `undefined` if no working copy is left. */
  discardObject(object: ObjectReference, options?: WriteOptions): Promise<AnyObject | undefined> {
    return this.one({ method: 'POST', path: `${pathOf(object)}/discard`, ...options });
  }

  /** Gives `undefined` if no working copy is left. */
  restoreObject(object: ObjectReference, commitId: number, options?: WriteOptions): Promise<AnyObject | undefined> {
    return this.one({ method: 'POST', path: `${pathOf(object)}/restore`, body: { restore: { commitId } }, ...options });
  }

  objectHistory(object: ObjectReference, options?: ListOptions): Promise<List<HistoryEntry>> {
    return this.list(`${pathOf(object)}/history`, options);
  }

  /** Every change in the company. Without access:read, those of users and assignments are left out. */
  companyHistory(options?: ListOptions): Promise<List<AuditEntry>> {
    return this.list('/system/history', options);
  }

  /** Default: the newest commit. */
  exportObjects(commitId?: number): Promise<Bundle> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/bundle`, query: { commitId, ...VERSION_2 } });
  }

  importObjects(
    bundle: Bundle,
    { dryRun, force, stage, keepNewer, prune }: ImportOptions = {},
  ): Promise<ObjectImportReport> {
    const body = { import: { bundle, dryRun, force, stage, keepNewer, prune } };
    return this.one({ method: 'POST', path: `${REPOSITORY}/imports`, query: VERSION_2, body });
  }

  /** What `promote` asks of its source. */
  exportExcerpt(excerpt: ExcerptQuery): Promise<Excerpt> {
    return this.one({ method: 'POST', path: `${REPOSITORY}/excerpts`, body: { excerpt } });
  }

  /** What `promote` asks of its target. */
  drift({ logId, company }: BundleSource, { stage, after }: DriftOptions = {}): Promise<Drift> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/drift`, query: { logId, company, stage, after } });
  }
}
