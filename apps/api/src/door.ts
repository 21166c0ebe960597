import { Inject, Injectable } from '@nestjs/common';
import type { ObjectId, ObjectType } from '#catalog';
import { languageOf } from '#contract';
import { bind, Query } from '#rambase';
import { AccessDoor } from './access/access-door.js';
import { ACCESS_OPERATIONS } from './access/operations.js';
import { AuditController } from './audit/audit.controller.js';
import { AUDIT_OPERATIONS } from './audit/operations.js';
import { SETTINGS } from './core.module.js';
import { GrantsController } from './decisions/grants.controller.js';
import { DECISION_OPERATIONS } from './decisions/operations.js';
import { DutiesController } from './definitions/duties.controller.js';
import { CreateDuty, UpdateDuty } from './definitions/duty.dto.js';
import { CreateModule, UpdateModule } from './definitions/module.dto.js';
import { ModulesController } from './definitions/modules.controller.js';
import { DEFINITION_OPERATIONS } from './definitions/operations.js';
import { QUERIES, QUERY_OPERATIONS, readApprovalBar } from './door-queries.js';
import type { Answer } from './http/answer.js';
import { Call, type CallRequest } from './http/call.js';
import type { Session } from './http/session.js';
import { Logins } from './login/logins.js';
import { ApprovalsController } from './repository/approvals.controller.js';
import type { ExcerptRequest, ImportRequest } from './repository/bundle.dto.js';
import { BundlesController } from './repository/bundles.controller.js';
import { Imports } from './repository/imports.js';
import { REPOSITORY_OPERATIONS, VERSION_OPERATIONS } from './repository/operations.js';
import { RepositoryController } from './repository/repository.controller.js';
import { CommitReference, CreateApproval, CreateCommit, type CreateDeployment } from './repository/repository.dto.js';
import { DutyVersionsController, ModuleVersionsController } from './repository/versions.controller.js';
import { TemplateVersionsController, type VersionRoutes } from './repository/versions.controller.js';
import type { Settings } from './settings/settings.js';
import { SPREADSHEET_OPERATIONS } from './spreadsheets/operations.js';
import { SpreadsheetImports, type SpreadsheetRequest } from './spreadsheets/spreadsheet-imports.js';
import { Store } from './store.js';
import { COPY_TEMPLATE, TemplateOperationsController } from './templates/template-operations.controller.js';
import { TEMPLATE_OPERATIONS } from './templates/operations.js';
import {
  CopyParameters,
  CreateRoleTemplate,
  DutyReference,
  UpdateRoleTemplate,
} from './templates/role-template.dto.js';
import { RoleTemplatesController } from './templates/role-templates.controller.js';
import { TemplateDutiesController } from './templates/template-duties.controller.js';

export const OPERATIONS = {
  ...TEMPLATE_OPERATIONS,
  ...DEFINITION_OPERATIONS,
  ...REPOSITORY_OPERATIONS,
  // These need the same permissions for every type of object.
  ...VERSION_OPERATIONS.roleTemplate,
  ...ACCESS_OPERATIONS,
  ...AUDIT_OPERATIONS,
  ...SPREADSHEET_OPERATIONS,
  ...QUERY_OPERATIONS,
  listGrants: DECISION_OPERATIONS.listGrants,
};

/** Values that are not checked yet, such as a form's. They are read as a body's would be. */
export type Fields = [name: string, value: unknown][];

export type OperationName = keyof Door['handlers'];
export type ArgumentsOf<Name extends OperationName> =
  Parameters<Door['handlers'][Name]> extends [Call, ...infer Rest] ? Rest : never;
type BodyOf<Name extends OperationName> = NonNullable<Awaited<ReturnType<Door['handlers'][Name]>>['body']>;
export type ReplyTo<Name extends OperationName> = BodyOf<Name> & { etag: string | undefined; position: number };

export interface Caller {
  session: Session;
  company: string;
  query: [name: string, value: string][];
  headers: Partial<Record<'if-match' | 'rolebook-min-position', string>>;
}

/** Such a caller makes its own links, and sends no idempotency key. */
const IN_PROCESS: Omit<CallRequest, 'query' | 'header' | 'language'> = {
  route: [],
  link: (path) => path,
  pageLink: (key) => key,
};

/** The API for a caller in this process: the same permissions, checks and answers as over HTTP. */
@Injectable()
export class Door {
  private readonly ownHandlers = {
    createTemplate: (call: Call, fields: Fields) => this.templates.create(call, bind(CreateRoleTemplate, fields)),
    listTemplates: (call: Call) => this.templates.list(call),
    readTemplate: (call: Call, id: number) => this.templates.read(call, id),
    updateTemplate: (call: Call, id: number, fields: Fields) =>
      this.templates.update(call, id, bind(UpdateRoleTemplate, fields)),
    deleteTemplate: (call: Call, id: number) => this.templates.delete(call, id),
    copyTemplate: (call: Call, id: number, fields: Fields) =>
      this.copies.run(call, id, COPY_TEMPLATE, bind(CopyParameters, fields)),
    listHeldDuties: (call: Call, id: number) => this.held.list(call, id),
    removeDuty: (call: Call, id: number, duty: Fields) => this.held.remove(call, id, bind(DutyReference, duty).dutyId),

    createDuty: (call: Call, fields: Fields) => this.duties.create(call, bind(CreateDuty, fields)),
    listDuties: (call: Call) => this.duties.list(call),
    readDuty: (call: Call, id: number) => this.duties.read(call, id),
    updateDuty: (call: Call, id: number, fields: Fields) => this.duties.update(call, id, bind(UpdateDuty, fields)),
    deleteDuty: (call: Call, id: number) => this.duties.delete(call, id),
    createModule: (call: Call, fields: Fields) => this.modules.create(call, bind(CreateModule, fields)),
    listModules: (call: Call) => this.modules.list(call),
    readModule: (call: Call, id: number) => this.modules.read(call, id),
    updateModule: (call: Call, id: number, fields: Fields) => this.modules.update(call, id, bind(UpdateModule, fields)),
    deleteModule: (call: Call, id: number) => this.modules.delete(call, id),

    listChanges: (call: Call) => this.repository.changes(call),
    commit: (call: Call, fields: Fields) => this.repository.commit(call, bind(CreateCommit, fields)),
    listCommits: (call: Call) => this.repository.commits(call),
    listCommitChanges: (call: Call, id: number) => this.repository.commitChanges(call, id),
    revert: (call: Call, id: number) => this.repository.revert(call, id, {}),
    listPending: (call: Call) => this.repository.pending(call),
    deploy: (call: Call, deployment: CreateDeployment) => this.repository.deploy(call, deployment),
    listDue: (call: Call, id: number) => this.approvals.due(call, id),
    readImpact: (call: Call) => this.approvals.impact(call),
    approve: (call: Call, id: number, fields: Fields) => this.approvals.approve(call, id, bind(CreateApproval, fields)),

    discard: (call: Call, { type, id }: ObjectId) => this.versions[type].discard(call, id),
    restore: (call: Call, { type, id }: ObjectId, commit: Fields) =>
      this.versions[type].restore(call, id, bind(CommitReference, commit)),
    listHistory: (call: Call, { type, id }: ObjectId) => this.versions[type].history(call, id),

    exportExcerpt: (call: Call, request: ExcerptRequest) => this.bundles.excerpt(call, request),
    readDrift: (call: Call) => this.bundles.drift(call),
    importBundle: (call: Call, request: ImportRequest) => this.imports.run(call, request),

    readApprovalBar: (call: Call, commitId: number) => readApprovalBar(call, commitId, this.logins),
    listGrants: (call: Call) => this.grants.list(call),
    listCompanyHistory: (call: Call) => this.audit.list(call),
    importSpreadsheet: (call: Call, request: SpreadsheetRequest) => this.spreadsheets.run(call, request),
  };

  private readonly handlers: Door['ownHandlers'] & AccessDoor['handlers'] & typeof QUERIES;
  private readonly versions: Record<ObjectType, VersionRoutes>;

  constructor(
    readonly logins: Logins,
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly store: Store,
    private readonly templates: RoleTemplatesController,
    private readonly held: TemplateDutiesController,
    private readonly copies: TemplateOperationsController,
    private readonly duties: DutiesController,
    private readonly modules: ModulesController,
    private readonly repository: RepositoryController,
    private readonly approvals: ApprovalsController,
    private readonly bundles: BundlesController,
    private readonly imports: Imports,
    private readonly grants: GrantsController,
    private readonly audit: AuditController,
    private readonly spreadsheets: SpreadsheetImports,
    access: AccessDoor,
    roleTemplate: TemplateVersionsController,
    duty: DutyVersionsController,
    module: ModuleVersionsController,
  ) {
    this.versions = { roleTemplate, duty, module };
    this.handlers = { ...this.ownHandlers, ...access.handlers, ...QUERIES };
  }

  /** The one in which dates are read. */
  get timeZone(): string {
    return this.settings.timeZone;
  }

  /** Throws what the route would refuse with. */
  async ask<Name extends OperationName>(caller: Caller, name: Name, args: ArgumentsOf<Name>): Promise<ReplyTo<Name>> {
    const { session, company, headers } = caller;
    const query = new Query(new URLSearchParams(caller.query).toString());
    const header = (key: string): string | undefined => headers[key as keyof typeof headers];
    const request = { ...IN_PROCESS, query, header, language: languageOf(query.text('$lang')) };
    const call = new Call(
      request,
      session,
      this.store.ofCompany(company, session.client),
      OPERATIONS[name],
      this.timeZone,
    );
    const handle = this.handlers[name] as (call: Call, ...args: unknown[]) => Promise<Answer<BodyOf<Name>>>;
    const answer = await handle(call, ...args);
    return { ...answer.body!, etag: answer.headers.ETag, position: call.position };
  }
}
