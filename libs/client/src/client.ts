import type { Bundle } from '#catalog';
import type {
  Change,
  CloudEvent,
  Commit,
  Deployment,
  Duty,
  HistoryEntry,
  ImportReport,
  Module,
  PendingDeployment,
  RoleTemplate,
  Session,
} from '#contract';
import type { Paging } from '#rambase';
import { Transport, type ClientOptions, type Reply, type Request } from './transport.js';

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
}

export interface CommitInput {
  message: string;
  roleTemplateIds?: number[];
  /** The position of the list of changes that was reviewed. */
  reviewedAt?: number;
}

export interface ImportOptions {
  dryRun?: boolean;
  force?: boolean;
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

/** One company of one Rolebook. A refusal throws a `RolebookError`. */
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

  commit(commit: CommitInput, options?: WriteOptions): Promise<Commit> {
    return this.one({ method: 'POST', path: `${REPOSITORY}/commits`, body: { commit }, ...options });
  }

  commits(options?: ListOptions): Promise<List<Commit>> {
    return this.list(`${REPOSITORY}/commits`, options);
  }

  commitWithChanges(commitId: number): Promise<Commit> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/commits/${commitId}` });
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
    return this.one({ method: 'POST', path: `${TEMPLATES}/${id}/discard`, ...options });
  }

  /** Gives `undefined` if no working copy is left. */
  restore(id: number, commitId: number, options?: WriteOptions): Promise<RoleTemplate | undefined> {
    return this.one({
      method: 'POST',
      path: `${TEMPLATES}/${id}/restore`,
      body: { restore: { commitId } },
      ...options,
    });
  }

  history(id: number, options?: ListOptions): Promise<List<HistoryEntry>> {
    return this.list(`${TEMPLATES}/${id}/history`, options);
  }

  /** Default: the newest commit. */
  exportBundle(commitId?: number): Promise<Bundle> {
    return this.one({ method: 'GET', path: `${REPOSITORY}/bundle`, query: { commitId } });
  }

  importBundle(bundle: Bundle, { dryRun, force }: ImportOptions = {}): Promise<ImportReport> {
    return this.one({ method: 'POST', path: `${REPOSITORY}/imports`, body: { import: { bundle, dryRun, force } } });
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

  private async tagged(request: Request): Promise<TaggedRoleTemplate> {
    const { body, etag } = await this.transport.send<{ roleTemplate: RoleTemplate }>(request);
    return { ...body.roleTemplate, etag: etag! };
  }

  private async list<Item>(path: string, { filter, orderBy, limit = Infinity }: ListOptions = {}): Promise<List<Item>> {
    const items: Item[] = [];
    let position: number | undefined;
    let query: Request['query'] = { $filter: filter, $orderby: orderBy, $top: limit < Infinity ? limit : '$max' };
    while (query) {
      const reply: Reply<{ paging: Paging }> = await this.transport.send({ method: 'GET', path, query });
      const { paging, ...page } = reply.body;
      items.push(...(Object.values(page)[0] as Item[]));
      position ??= reply.position;
      query = paging.nextPageKey && items.length < limit ? { $pageKey: paging.nextPageKey } : undefined;
    }
    return { items: items.slice(0, limit), position: position! };
  }
}
