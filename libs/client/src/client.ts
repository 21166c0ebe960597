import type { Bundle, BundleSource, Drift, Excerpt, ExcerptQuery } from '#catalog';
import type { AccessHistoryEntry, Approval, AuditEntry, CloudEvent, Decision, Decisions, Deployment } from '#contract';
import type { Duty, Grant, HistoryEntry, Impact, Module, NamedObject, ObjectChange, ObjectCommit } from '#contract';
import type { ObjectImportReport, ObjectPendingDeployment, OperationInstance, Privilege, Role } from '#contract';
import type { RoleDuty, RoleTemplate, Session, SpreadsheetImport, UserAssignment, UserDetails } from '#contract';
import type { UserOrAuthor, Violation } from '#contract';
import { answersAll, evaluationOf, isDecision, search } from './checks.js';
import type { AssignmentInput, AssignmentTerms, CommitInput, DeploymentOptions, DriftOptions } from './inputs.js';
import type { DutyInput, GrantListOptions, ImportOptions, ModuleInput, RoleTemplateInput } from './inputs.js';
import type { SpreadsheetOptions, UserInput, UserListOptions } from './inputs.js';
import { aboutPeople, assertNotFromList, checkedTerms, filterFor, isSameName } from './people.js';
import type { Action, ActionSearch, Entity, Evaluation, Evaluations } from './questions.js';
import type { ResourceSearch, SubjectSearch } from './questions.js';
import { Resources, type List, type ListOptions, type WriteOptions } from './transport/resources.js';
import { Transport, type ConnectionOptions } from './transport/transport.js';

/** A template, with the `etag` to pass as `ifMatch`. */
export type TaggedRoleTemplate = RoleTemplate & { etag: string };

/** With the `etag` to pass as `ifMatch`, for a caller who has access:read. */
type Tagged<Resource> = Resource & { etag?: string };

/** Keep its `id`: the log id does not tell of a restore that Rolebook could not notice. */
type LastEvent = Pick<CloudEvent, 'sequence' | 'logid'> & { id?: string };

type ObjectReference = Pick<NamedObject, 'objectType' | 'objectId'>;
type AnyObject = RoleTemplate | Duty | Module;

const TEMPLATES = '/system/role-templates';
const DUTIES = '/system/duties';
const MODULES = '/system/modules';
const REPOSITORY = '/system/repository';
const ROLES = '/system/roles';
const USERS = '/system/users';
const PATHS = { roleTemplate: TEMPLATES, duty: DUTIES, module: MODULES };
const OPERATIONS = { copy: 100147, activate: 100771, putOnLeave: 100759, deactivate: 100758, end: 100121 };
/** Without it, a server of an earlier release would leave out duties and modules, in silence. */
const VERSION_2 = { $useMinimumVersion: 2 };

const pathOf = ({ objectType, objectId }: ObjectReference): string => `${PATHS[objectType]}/${objectId}`;
const commitPath = (commitId: number): string => `${REPOSITORY}/commits/${commitId}`;
const assignmentsPath = (roleId: number): string => `${ROLES}/${roleId}/user-assignments`;

/** One company of one Rolebook, with a method for each route. A refusal throws a `RolebookError`. */
export class RolebookClient {
  private readonly api: Resources;

  constructor(options: ConnectionOptions) {
    this.api = new Resources(new Transport(options));
  }

  session(): Promise<Session> {
    return this.api.one('GET', '/system/sessions/current');
  }

  // The working copies of templates, duties and modules.

  createRoleTemplate(roleTemplate: RoleTemplateInput, options?: WriteOptions): Promise<TaggedRoleTemplate> {
    return this.api.tagged('POST', TEMPLATES, { body: { roleTemplate }, ...options });
  }

  roleTemplate(id: number): Promise<TaggedRoleTemplate> {
    return this.api.tagged('GET', `${TEMPLATES}/${id}`);
  }

  roleTemplateAsOf(id: number, time: Date): Promise<RoleTemplate> {
    return this.api.one('GET', `${TEMPLATES}/${id}`, { query: { asOf: time.toISOString() } });
  }

  roleTemplates(options?: ListOptions): Promise<List<RoleTemplate>> {
    return this.api.list(TEMPLATES, options);
  }

  updateRoleTemplate(
    id: number,
    roleTemplate: Partial<RoleTemplateInput>,
    options?: WriteOptions,
  ): Promise<TaggedRoleTemplate> {
    return this.api.update(`${TEMPLATES}/${id}`, 'roleTemplate', roleTemplate, options);
  }

  deleteRoleTemplate(id: number, options?: WriteOptions): Promise<void> {
    return this.api.one('DELETE', `${TEMPLATES}/${id}`, options);
  }

  async copyRoleTemplate(id: number, name: string, options?: WriteOptions): Promise<{ roleTemplateId: number }> {
    const { objectReference } = await this.api.run(`${TEMPLATES}/${id}`, OPERATIONS.copy, options, { name });
    return { roleTemplateId: objectReference.objectId };
  }

  addDuty(id: number, dutyId: number, options?: WriteOptions): Promise<Duty> {
    return this.api.one('POST', `${TEMPLATES}/${id}/duties`, { body: { duty: { dutyId } }, ...options });
  }

  dutiesOf(id: number, options?: ListOptions): Promise<List<Duty>> {
    return this.api.list(`${TEMPLATES}/${id}/duties`, options);
  }

  removeDuty(id: number, dutyId: number, options?: WriteOptions): Promise<void> {
    return this.api.one('DELETE', `${TEMPLATES}/${id}/duties/${dutyId}`, options);
  }

  createDuty(duty: DutyInput, options?: WriteOptions): Promise<Duty> {
    return this.api.one('POST', DUTIES, { body: { duty }, ...options });
  }

  duty(id: number): Promise<Duty & { etag: string }> {
    return this.api.tagged('GET', `${DUTIES}/${id}`);
  }

  duties(options?: ListOptions): Promise<List<Duty>> {
    return this.api.list(DUTIES, options);
  }

  updateDuty(id: number, duty: Partial<DutyInput>, options?: WriteOptions): Promise<Duty & { etag: string }> {
    return this.api.update(`${DUTIES}/${id}`, 'duty', duty, options);
  }

  deleteDuty(id: number, options?: WriteOptions): Promise<void> {
    return this.api.one('DELETE', `${DUTIES}/${id}`, options);
  }

  createModule(module: ModuleInput, options?: WriteOptions): Promise<Module> {
    return this.api.one('POST', MODULES, { body: { module }, ...options });
  }

  module(id: number): Promise<Module & { etag: string }> {
    return this.api.tagged('GET', `${MODULES}/${id}`);
  }

  modules(options?: ListOptions): Promise<List<Module>> {
    return this.api.list(MODULES, options);
  }

  updateModule(id: number, module: Partial<ModuleInput>, options?: WriteOptions): Promise<Module & { etag: string }> {
    return this.api.update(`${MODULES}/${id}`, 'module', module, options);
  }

  deleteModule(id: number, options?: WriteOptions): Promise<void> {
    return this.api.one('DELETE', `${MODULES}/${id}`, options);
  }

  // The repository. An object is a template, a duty or a module.

  objectChanges(options?: ListOptions): Promise<List<ObjectChange>> {
    return this.api.list(`${REPOSITORY}/changes`, options, VERSION_2);
  }

  /** After a review of `objectChanges`. */
  commitObjects(commit: CommitInput, options?: WriteOptions): Promise<ObjectCommit> {
    return this.api.one('POST', `${REPOSITORY}/commits`, { query: VERSION_2, body: { commit }, ...options });
  }

  objectCommits(options?: ListOptions): Promise<List<ObjectCommit>> {
    return this.api.list(`${REPOSITORY}/commits`, options, VERSION_2);
  }

  /** With all of its changes, however many pages they take. */
  async objectCommit(commitId: number): Promise<ObjectCommit> {
    const path = commitPath(commitId);
    const commit = await this.api.one<ObjectCommit>('GET', path, { query: VERSION_2 });
    const isWhole = commit.changes!.length === commit.templateCount + commit.dutyCount + commit.moduleCount;
    return isWhole ? commit : { ...commit, changes: (await this.api.list<ObjectChange>(`${path}/changes`)).items };
  }

  /** Makes a commit that undoes that one. */
  revert(commitId: number, revert: { message?: string } = {}, options?: WriteOptions): Promise<ObjectCommit> {
    const path = `${commitPath(commitId)}/revert`;
    return this.api.one('POST', path, { query: VERSION_2, body: { revert }, ...options });
  }

  pendingObjects(options?: ListOptions): Promise<List<ObjectPendingDeployment>> {
    return this.api.list(`${REPOSITORY}/pending-deployments`, options, VERSION_2);
  }

  recordDeployment(commitId: number, { force, ...options }: DeploymentOptions = {}): Promise<Deployment> {
    return this.api.one('POST', `${REPOSITORY}/deployments`, { body: { deployment: { commitId, force } }, ...options });
  }

  /** Gives `undefined` if no working copy is left. */
  discardObject(object: ObjectReference, options?: WriteOptions): Promise<AnyObject | undefined> {
    return this.api.one('POST', `${pathOf(object)}/discard`, options);
  }

  /** Gives `undefined` if no working copy is left. */
  restoreObject(object: ObjectReference, commitId: number, options?: WriteOptions): Promise<AnyObject | undefined> {
    return this.api.one('POST', `${pathOf(object)}/restore`, { body: { restore: { commitId } }, ...options });
  }

  objectHistory(object: ObjectReference, options?: ListOptions): Promise<List<HistoryEntry>> {
    return this.api.list(`${pathOf(object)}/history`, options);
  }

  /** Every change in the company. Without access:read, those of users and assignments are left out. */
  companyHistory(options?: ListOptions): Promise<List<AuditEntry>> {
    return this.api.list('/system/history', options);
  }

  /** Default: the newest commit. */
  exportObjects(commitId?: number): Promise<Bundle> {
    return this.api.one('GET', `${REPOSITORY}/bundle`, { query: { commitId, ...VERSION_2 } });
  }

  importObjects(
    bundle: Bundle,
    { dryRun, force, stage, keepNewer, prune }: ImportOptions = {},
  ): Promise<ObjectImportReport> {
    const body = { import: { bundle, dryRun, force, stage, keepNewer, prune } };
    return this.api.one('POST', `${REPOSITORY}/imports`, { query: VERSION_2, body });
  }

  /** What `promote` asks of its source. */
  exportExcerpt(excerpt: ExcerptQuery): Promise<Excerpt> {
    return this.api.one('POST', `${REPOSITORY}/excerpts`, { body: { excerpt } });
  }

  /** What `promote` asks of its target. */
  drift({ logId, company }: BundleSource, { stage, after }: DriftOptions = {}): Promise<Drift> {
    return this.api.one('GET', `${REPOSITORY}/drift`, { query: { logId, company, stage, after } });
  }

  // Roles, which are the templates as deployed, and the users who are assigned to them.

  roles(options?: ListOptions): Promise<List<Role>> {
    return this.api.list(ROLES, options);
  }

  role(roleId: number): Promise<Role> {
    return this.api.one('GET', `${ROLES}/${roleId}`);
  }

  /** Only letter case may differ, and no character is a wildcard. */
  async roleNamed(name: string): Promise<Role | undefined> {
    const { items } = await this.roles({ filter: filterFor('Name', name) });
    return items.find((role) => isSameName(role.name, name));
  }

  dutiesOfRole(roleId: number, options?: ListOptions): Promise<List<RoleDuty>> {
    return this.api.list(`${ROLES}/${roleId}/duties`, options);
  }

  /** A duty's deployed permissions. */
  privilegesOf(dutyId: number, options?: ListOptions): Promise<List<Privilege>> {
    return this.api.list(`${DUTIES}/${dutyId}/privileges`, options);
  }

  createUser(user: UserInput, options?: WriteOptions): Promise<Tagged<UserDetails>> {
    return this.api.tagged<UserDetails>('POST', USERS, { body: { user }, ...aboutPeople(options) });
  }

  users(options?: UserListOptions): Promise<List<UserDetails>> {
    return this.api.list(USERS, options, { search: options?.search });
  }

  /** The id may also be an author's, which has only a name. */
  user(userId: number): Promise<Tagged<UserOrAuthor>> {
    return this.api.tagged<UserOrAuthor>('GET', `${USERS}/${userId}`);
  }

  /** The user whom a check would ask about: only letter case may differ, and no character is a wildcard. */
  async userNamed(username: string): Promise<Tagged<UserDetails> | undefined> {
    const isNamed = ({ authentication }: UserDetails): boolean => isSameName(authentication.username, username);
    const listed = (await this.users({ filter: filterFor('Username', username) })).items.find(isNamed);
    // A list has no ETags.
    const user = listed && ((await this.user(listed.userId)) as Tagged<UserDetails>);
    return user && isNamed(user) ? user : undefined;
  }

  /** Takes the fields to change, or all that `user()` gave. That is refused with 412 if the user has changed since. */
  async updateUser(
    userId: number,
    user: Partial<UserInput> | Tagged<UserOrAuthor>,
    options?: WriteOptions,
  ): Promise<Tagged<UserOrAuthor>> {
    assertNotFromList(user, 'user', options);
    return this.api.update<UserOrAuthor>(`${USERS}/${userId}`, 'user', user, aboutPeople(options));
  }

  activateUser(userId: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.api.run(`${USERS}/${userId}`, OPERATIONS.activate, aboutPeople(options));
  }

  /** Suspends the user's assignments until `activateUser`. */
  putUserOnLeave(userId: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.api.run(`${USERS}/${userId}`, OPERATIONS.putOnLeave, aboutPeople(options));
  }

  /** Ends the user's assignments for good. */
  deactivateUser(userId: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.api.run(`${USERS}/${userId}`, OPERATIONS.deactivate, aboutPeople(options));
  }

  userHistory(userId: number, options?: ListOptions): Promise<List<AccessHistoryEntry>> {
    return this.api.list(`${USERS}/${userId}/history`, options);
  }

  /** If the user already holds the role on just those terms, nothing changes and that assignment is given. */
  async assign(
    roleId: number,
    { userId, ...terms }: AssignmentInput,
    options?: WriteOptions,
  ): Promise<Tagged<UserAssignment>> {
    const body = { userAssignment: { ...checkedTerms(terms), user: { userId } } };
    return this.api.tagged<UserAssignment>('POST', assignmentsPath(roleId), { body, ...aboutPeople(options) });
  }

  /** Without the ended ones, unless the filter names `Status`. */
  assignments(options?: ListOptions): Promise<List<UserAssignment>> {
    return this.api.list(`${ROLES}/user-assignments`, options);
  }

  /** Likewise, of one role, which may no longer be deployed. */
  assignmentsOf(roleId: number, options?: ListOptions): Promise<List<UserAssignment>> {
    return this.api.list(assignmentsPath(roleId), options);
  }

  assignment(roleId: number, id: number): Promise<Tagged<UserAssignment>> {
    return this.api.tagged<UserAssignment>('GET', `${assignmentsPath(roleId)}/${id}`);
  }

  /** As `updateUser`, it also takes all that `assignment()` gave. */
  async updateAssignment(
    roleId: number,
    id: number,
    terms: AssignmentTerms,
    options?: WriteOptions,
  ): Promise<Tagged<UserAssignment>> {
    assertNotFromList(terms, 'userAssignment', options);
    const path = `${assignmentsPath(roleId)}/${id}`;
    return this.api.update<UserAssignment>(path, 'userAssignment', checkedTerms(terms), aboutPeople(options));
  }

  endAssignment(roleId: number, id: number, options?: WriteOptions): Promise<OperationInstance> {
    return this.api.run(`${assignmentsPath(roleId)}/${id}`, OPERATIONS.end, aboutPeople(options));
  }

  assignmentHistory(roleId: number, id: number, options?: ListOptions): Promise<List<AccessHistoryEntry>> {
    return this.api.list(`${assignmentsPath(roleId)}/${id}/history`, options);
  }

  // What a deployment would do, its approval, and the users who have duties that conflict.

  /** That commit against what is deployed. */
  pendingAsOf(commitId: number, options?: ListOptions): Promise<List<ObjectPendingDeployment>> {
    return this.api.list(`${commitPath(commitId)}/pending-deployments`, options);
  }

  /** Of deploying a commit now. Default: the newest. */
  impact(commitId?: number): Promise<Impact> {
    return this.api.one('GET', `${REPOSITORY}/impact`, { query: { commitId } });
  }

  /** `reviewedAt` is the position that `pendingAsOf` gave. */
  approve(
    commitId: number,
    approval: { comment?: string; reviewedAt?: number } = {},
    options?: WriteOptions,
  ): Promise<Approval> {
    return this.api.one('POST', `${commitPath(commitId)}/approvals`, { body: { approval }, ...options });
  }

  violations(options?: ListOptions): Promise<List<Violation>> {
    return this.api.list('/system/segregation-violations', options);
  }

  // Who may do what. A check that gets no sure answer throws, so it never allows in doubt.

  /** `permission` is `TYPE:ACTION` for a whole type, or `TYPE:ACTION:ID` for one resource. */
  async can(username: string, permission: string): Promise<boolean> {
    return (await this.evaluate(evaluationOf(username, permission))).decision;
  }

  /** As `can`, with the reason in `context`. */
  async explain(username: string, permission: string): Promise<Decision> {
    return this.evaluate({ ...evaluationOf(username, permission), context: { explain: true } });
  }

  evaluate(evaluation: Evaluation): Promise<Decision> {
    return this.api.check('evaluation', evaluation, isDecision);
  }

  /** In the order asked. A semantic that stops early gives fewer, and the last is the one that stopped it. */
  async evaluateMany(many: Evaluations): Promise<Decision[]> {
    // The server would answer for the defaults instead.
    if (many.evaluations.length === 0) return [];
    return (await this.api.check<Decisions>('evaluations', many, (body) => answersAll(many, body))).evaluations!;
  }

  async searchSubjects(question: SubjectSearch): Promise<{ results: Entity[] }> {
    return { results: (await search<Entity>(this.api, 'subject', question)).results };
  }

  /** With `isEveryIdAllowed`, the user may also act on ids that no permission names, and which are not listed. */
  searchResources(question: ResourceSearch): Promise<{ results: Entity[]; isEveryIdAllowed: boolean }> {
    return search(this.api, 'resource', question);
  }

  async searchActions(question: ActionSearch): Promise<{ results: Action[] }> {
    return { results: (await search<Action>(this.api, 'action', question)).results };
  }

  async grants(options?: GrantListOptions): Promise<List<Grant>> {
    return this.api.list('/system/grants', options, { asOf: options?.asOf?.toISOString() });
  }

  // Spreadsheets and events.

  /** Roles or people, from the bytes of a CSV or xlsx file, all or nothing. */
  importSpreadsheet(file: Uint8Array, options: SpreadsheetOptions = {}): Promise<SpreadsheetImport> {
    const { dryRun, ifMark, dateOrder, encoding, sheet, idempotencyKey } = options;
    const query = { dryRun: dryRun ? 'true' : undefined, ifMark, dateOrder, encoding, sheet };
    return this.api.one('POST', '/system/spreadsheet-imports', { query, body: file, idempotencyKey });
  }

  /**
   * Up to 1,000 events: the first ones, or those after the last one that the caller has. It throws, with status 410, if
   * the log no longer has that one. `filter` chooses by type, as in `Type eq '*Deployed'`.
   */
  events(after?: LastEvent, { filter }: Pick<ListOptions, 'filter'> = {}): Promise<CloudEvent[]> {
    const cursor = after && `${after.sequence}:${after.id ?? after.logid}`;
    return this.api.one('GET', '/system/events', { query: { cursor, $filter: filter, $top: '$max' } });
  }
}
