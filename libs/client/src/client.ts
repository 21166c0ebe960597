import type { Bundle, BundleSource, Drift, Excerpt, ExcerptQuery, Stage } from '#catalog';
import type {
  Change,
  CloudEvent,
  Commit,
  Deployment,
  Duty,
  HistoryEntry,
  ImportReport,
  Module,
  NamedObject,
  ObjectChange,
  ObjectCommit,
  ObjectImportReport,
  ObjectPendingDeployment,
  PendingDeployment,
  RoleTemplate,
  Session,
} from '#contract';
import type { Paging } from '#rambase';
import type { Reply } from './round-trip.js';
import { Transport, type ClientOptions, type Request } from './transport.js';

export interface ModuleInput {
  name: string;
  description?: string | null;
}

export interface DutyInput extends ModuleInput {
  requiredUserLevel?: number;
}

export interface RoleTemplateInput extends DutyInput {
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

export interface ListOptions {
  filter?: string;
  orderBy?: string;
  /** Default: every item, page after page. */
  limit?: number;
}

export interface List<Item> {
  items: Item[];
  /** The position of the first page: nothing that changed up to it is missing. */
  position: number;
}

export type WriteOptions = Pick<Request, 'idempotencyKey' | 'ifMatch'>;

/** A template, with the `etag` to pass as `ifMatch`. */
export type TaggedRoleTemplate = RoleTemplate & { etag: string };

const TEMPLATES = '/system/role-templates';
const REPOSITORY = '/system/repository';
const PATHS = { roleTemplate: TEMPLATES, duty: '/system/duties', module: '/system/modules' };
const VERSION_2 = { $useMinimumVersion: 2 };

type ObjectReference = Pick<NamedObject, 'objectType' | 'objectId'>;
type AnyObject = RoleTemplate | Duty | Module;

const pathOf = ({ objectType, objectId }: ObjectReference): string => `${PATHS[objectType]}/${objectId}`;

/**
 * One company of one Rolebook. A refusal throws a `RolebookError`.
 * A repository method with "object" in its name covers duties and modules too. Its plain namesake has templates alone.
 */
export class RolebookClient {
  private readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
  }

  session(): Promise<Session> {
    return this.one({ method: 'GET', path: '/system/sessions/current' });
  }

  createRoleTemplate(roleTemplate: RoleTemplateInput, options?: WriteOptions): Promise<TaggedRoleTemplate> {
    return this.tagged({ method: 'POST', path: TEMPLATES, body: { roleTemplate }, ...options });
  }

  roleTemplate(id: number): Promise<TaggedRoleTemplate> {
    return this.tagged({ method: 'GET', path: `${TEMPLATES}/${id}` });
  }

  roleTemplateAsOf(id: number, time: Date): Promise<RoleTemplate> {
    return this.one({ method: 'GET', path: `${TEMPLATES}/${id}`, query: { asOf: time.toISOString() } });
  }

  roleTemplates(options?: ListOptions): Promise<List<RoleTemplate>> {
    return this.list(TEMPLATES, options);
  }

  updateRoleTemplate(
    id: number,
    roleTemplate: Partial<RoleTemplateInput>,
    options?: WriteOptions,
  ): Promise<TaggedRoleTemplate> {
    return this.tagged({ method: 'PUT', path: `${TEMPLATES}/${id}`, body: { roleTemplate }, ...options });
  }

  deleteRoleTemplate(id: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `${TEMPLATES}/${id}`, ...options });
  }

  addDuty(id: number, dutyId: number, options?: WriteOptions): Promise<Duty> {
    return this.one({ method: 'POST', path: `${TEMPLATES}/${id}/duties`, body: { duty: { dutyId } }, ...options });
  }

  dutiesOf(id: number, options?: ListOptions): Promise<List<Duty>> {
    return this.list(`${TEMPLATES}/${id}/duties`, options);
  }

  removeDuty(id: number, dutyId: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `${TEMPLATES}/${id}/duties/${dutyId}`, ...options });
  }

  createDuty(duty: DutyInput, options?: WriteOptions): Promise<Duty> {
    return this.one({ method: 'POST', path: '/system/duties', body: { duty }, ...options });
  }

  duty(id: number): Promise<Duty & { etag: string }> {
    return this.tagged({ method: 'GET', path: `/system/duties/${id}` });
  }

  duties(options?: ListOptions): Promise<List<Duty>> {
    return this.list('/system/duties', options);
  }

  updateDuty(id: number, duty: Partial<DutyInput>, options?: WriteOptions): Promise<Duty> {
    return this.one({ method: 'PUT', path: `/system/duties/${id}`, body: { duty }, ...options });
  }

  deleteDuty(id: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `/system/duties/${id}`, ...options });
  }

  createModule(module: ModuleInput, options?: WriteOptions): Promise<Module> {
    return this.one({ method: 'POST', path: '/system/modules', body: { module }, ...options });
  }

  module(id: number): Promise<Module & { etag: string }> {
    return this.tagged({ method: 'GET', path: `/system/modules/${id}` });
  }

  modules(options?: ListOptions): Promise<List<Module>> {
    return this.list('/system/modules', options);
  }

  updateModule(id: number, module: Partial<ModuleInput>, options?: WriteOptions): Promise<Module> {
    return this.one({ method: 'PUT', path: `/system/modules/${id}`, body: { module }, ...options });
  }

  deleteModule(id: number, options?: WriteOptions): Promise<void> {
    return this.one({ method: 'DELETE', path: `/system/modules/${id}`, ...options });
  }

  changes(options?: ListOptions): Promise<List<Change>> {
    return this.list(`${REPOSITORY}/changes`, options);
  }

  objectChanges(options?: ListOptions): Promise<List<ObjectChange>> {
    return this.list(`${REPOSITORY}/changes`, options, VERSION_2);
  }

  commit(commit: CommitInput, options?: WriteOptions): Promise<Commit> {
    return this.one({ method: 'POST', path: `${REPOSITORY}/commits`, body: { commit }, ...options });
  }

  commits(options?: ListOptions): Promise<List<Commit>> {
    return this.list(`${REPOSITORY}/commits`, options);
  }

  commitWithChanges(commitId: number): Promise<Commit> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/commits/${commitId}` });
  }

  objectCommits(options?: ListOptions): Promise<List<ObjectCommit>> {
    return this.list(`${REPOSITORY}/commits`, options, VERSION_2);
  }

  /** With all of its changes, however many pages they take. */
  async objectCommit(commitId: number): Promise<ObjectCommit> {
    const path = `${REPOSITORY}/commits/${commitId}`;
    const commit = await this.one<ObjectCommit>({ method: 'GET', path, query: VERSION_2 });
    const isWhole = commit.changes!.length === commit.templateCount + commit.dutyCount + commit.moduleCount;
    return isWhole ? commit : { ...commit, changes: (await this.list<ObjectChange>(`${path}/changes`)).items };
  }

  /** Makes a commit that undoes that one. */
  revert(commitId: number, revert: { message?: string } = {}, options?: WriteOptions): Promise<ObjectCommit> {
    const path = `${REPOSITORY}/commits/${commitId}/revert`;
    return this.one({ method: 'POST', path, query: VERSION_2, body: { revert }, ...options });
  }

  pendingObjects(options?: ListOptions): Promise<List<ObjectPendingDeployment>> {
    return this.list(`${REPOSITORY}/pending-deployments`, options, VERSION_2);
  }

  pendingDeployments(options?: ListOptions): Promise<List<PendingDeployment>> {
    return this.list(`${REPOSITORY}/pending-deployments`, options);
  }

  recordDeployment(commitId: number, options?: WriteOptions): Promise<Deployment> {
    return this.one({
      method: 'POST',
      path: `${REPOSITORY}/deployments`,
      body: { deployment: { commitId } },
      ...options,
    });
  }

  /** Gives `undefined` if no working copy is left. */
  discard(id: number, options?: WriteOptions): Promise<RoleTemplate | undefined> {
    return this.discardObject({ objectType: 'roleTemplate', objectId: id }, options) as Promise<RoleTemplate>;
  }

  discardObject(object: ObjectReference, options?: WriteOptions): Promise<AnyObject | undefined> {
    return this.one({ method: 'POST', path: `${pathOf(object)}/discard`, ...options });
  }

  /** Gives `undefined` if no working copy is left. */
  restore(id: number, commitId: number, options?: WriteOptions): Promise<RoleTemplate | undefined> {
    return this.restoreObject({ objectType: 'roleTemplate', objectId: id }, commitId, options) as Promise<RoleTemplate>;
  }

  restoreObject(object: ObjectReference, commitId: number, options?: WriteOptions): Promise<AnyObject | undefined> {
    return this.one({ method: 'POST', path: `${pathOf(object)}/restore`, body: { restore: { commitId } }, ...options });
  }

  history(id: number, options?: ListOptions): Promise<List<HistoryEntry>> {
    return this.objectHistory({ objectType: 'roleTemplate', objectId: id }, options);
  }

  objectHistory(object: ObjectReference, options?: ListOptions): Promise<List<HistoryEntry>> {
    return this.list(`${pathOf(object)}/history`, options);
  }

  /** In format 1. Default: the newest commit. */
  exportBundle(commitId?: number): Promise<Bundle> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/bundle`, query: { commitId } });
  }

  /** In format 2. Default: the newest commit. */
  exportObjects(commitId?: number): Promise<Bundle> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/bundle`, query: { commitId, ...VERSION_2 } });
  }

  importBundle(bundle: Bundle, options?: ImportOptions): Promise<ImportReport> {
    return this.one(importRequest(bundle, options));
  }

  importObjects(bundle: Bundle, options?: ImportOptions): Promise<ObjectImportReport> {
    return this.one({ ...importRequest(bundle, options), query: VERSION_2 });
  }

  /** What `promote` asks of its source. */
  exportExcerpt(excerpt: ExcerptQuery): Promise<Excerpt> {
    return this.one({ method: 'POST', path: `${REPOSITORY}/excerpts`, body: { excerpt } });
  }

  /** What `promote` asks of its target. */
  drift({ logId, company }: BundleSource, { stage, after }: DriftOptions = {}): Promise<Drift> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/drift`, query: { logId, company, stage, after } });
  }

  /** Up to 1,000 events: the first ones, or those after the last one that the caller has. */
  events(after?: Pick<CloudEvent, 'sequence' | 'logid'>): Promise<CloudEvent[]> {
    const query = { after: after?.sequence, logid: after?.logid, $top: '$max' };
    return this.one({ method: 'GET', path: '/system/events', query });
  }

  /** Every answer is wrapped in one named field. */
  private async one<Resource>(request: Request): Promise<Resource> {
    const { body } = await this.transport.send<object | undefined>(request);
    return Object.values(body ?? {})[0] as Resource;
  }

  private async tagged<Resource>(request: Request): Promise<Resource & { etag: string }> {
    const { body, etag } = await this.transport.send<Record<string, Resource>>(request);
    return { ...Object.values(body)[0]!, etag: etag! };
  }

  private async list<Item>(
    path: string,
    { filter, orderBy, limit = Infinity }: ListOptions = {},
    version = {},
  ): Promise<List<Item>> {
    const items: Item[] = [];
    let position: number | undefined;
    let query: Request['query'] = { $filter: filter, $orderby: orderBy, $top: limit < Infinity ? limit : '$max' };
    while (query) {
      const reply: Reply<{ paging: Paging }> = await this.transport.send({
        method: 'GET',
        path,
        query: { ...query, ...version },
      });
      const { paging, ...page } = reply.body;
      items.push(...(Object.values(page)[0] as Item[]));
      position ??= reply.position;
      query = paging.nextPageKey && items.length < limit ? { $pageKey: paging.nextPageKey } : undefined;
    }
    return { items: items.slice(0, limit), position: position! };
  }
}

function importRequest(bundle: Bundle, { dryRun, force, stage, keepNewer, prune }: ImportOptions = {}): Request {
  const body = { import: { bundle, dryRun, force, stage, keepNewer, prune } };
  return { method: 'POST', path: `${REPOSITORY}/imports`, body };
}
