import { Injectable } from '@nestjs/common';
import { knownTemplate } from '#catalog';
import { bind, type Query } from '#rambase';
import { DutiesController } from './definitions/duties.controller.js';
import { CreateDuty, UpdateDuty } from './definitions/duty.dto.js';
import { CreateModule, UpdateModule } from './definitions/module.dto.js';
import { ModulesController } from './definitions/modules.controller.js';
import { DEFINITION_OPERATIONS } from './definitions/operations.js';
import { Answer } from './http/answer.js';
import { Call, type CallRequest, type Session } from './http/call.js';
import { Logins } from './login/logins.js';
import type { ImportRequest } from './repository/bundle.dto.js';
import { BundlesController } from './repository/bundles.controller.js';
import { REPOSITORY_OPERATIONS } from './repository/operations.js';
import { RepositoryController } from './repository/repository.controller.js';
import { CommitReference, CreateCommit } from './repository/repository.dto.js';
import { TemplateVersionsController } from './repository/template-versions.controller.js';
import { Store } from './store.js';
import { TEMPLATE_OPERATIONS } from './templates/operations.js';
import { CreateRoleTemplate, DutyReference, UpdateRoleTemplate } from './templates/role-template.dto.js';
import { RoleTemplatesController } from './templates/role-templates.controller.js';
import { TemplateDutiesController } from './templates/template-duties.controller.js';

export const OPERATIONS = {
  ...TEMPLATE_OPERATIONS,
  ...DEFINITION_OPERATIONS,
  ...REPOSITORY_OPERATIONS,
  // No route answers with a deleted template. Whoever may read its history may know it.
  readKnownTemplate: REPOSITORY_OPERATIONS.listHistory,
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
  query: Query;
  headers: Partial<Record<'if-match' | 'rolebook-min-position', string>>;
}

/** Such a caller makes its own links, and sends no idempotency key. */
const IN_PROCESS: Omit<CallRequest, 'query' | 'header'> = {
  language: 'eng',
  route: [],
  link: (path) => path,
  pageLink: (key) => key,
};

/** The API for a caller in this process: the same permissions, checks and answers as over HTTP. */
@Injectable()
export class Door {
  private readonly handlers = {
    createTemplate: (call: Call, fields: Fields) => this.templates.create(call, bind(CreateRoleTemplate, fields)),
    listTemplates: (call: Call) => this.templates.list(call),
    readTemplate: (call: Call, id: number) => this.templates.read(call, id),
    readKnownTemplate: (call: Call, id: number) => call.read((catalog) => new Answer(200, knownTemplate(catalog, id))),
    updateTemplate: (call: Call, id: number, fields: Fields) =>
      this.templates.update(call, id, bind(UpdateRoleTemplate, fields)),
    deleteTemplate: (call: Call, id: number) => this.templates.delete(call, id),
    addDuty: (call: Call, id: number, duty: Fields) => this.held.add(call, id, bind(DutyReference, duty)),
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
    readCommit: (call: Call, id: number) => this.repository.readCommit(call, id),
    listPending: (call: Call) => this.repository.pending(call),
    deploy: (call: Call, commitId: number) => this.repository.deploy(call, { commitId }),
    discard: (call: Call, id: number) => this.versions.discard(call, id),
    restore: (call: Call, id: number, commit: Fields) => this.versions.restore(call, id, bind(CommitReference, commit)),
    listHistory: (call: Call, id: number) => this.versions.history(call, id),
    exportBundle: (call: Call) => this.bundles.export(call),
    importBundle: (call: Call, request: ImportRequest) => this.bundles.import(call, request),
  };

  constructor(
    readonly logins: Logins,
    private readonly store: Store,
    private readonly templates: RoleTemplatesController,
    private readonly held: TemplateDutiesController,
    private readonly duties: DutiesController,
    private readonly modules: ModulesController,
    private readonly repository: RepositoryController,
    private readonly versions: TemplateVersionsController,
    private readonly bundles: BundlesController,
  ) {}

  /** Throws what the route would refuse with. */
  async ask<Name extends OperationName>(caller: Caller, name: Name, args: ArgumentsOf<Name>): Promise<ReplyTo<Name>> {
    const { session, company, query, headers } = caller;
    const request = { ...IN_PROCESS, query, header: (header: string) => headers[header as keyof typeof headers] };
    const call = new Call(request, session, this.store.ofCompany(company, session.client), OPERATIONS[name]);
    const handle = this.handlers[name] as (call: Call, ...args: unknown[]) => Promise<Answer<BodyOf<Name>>>;
    const answer = await handle(call, ...args);
    return { ...answer.body!, etag: answer.headers.ETag, position: call.position };
  }
}
