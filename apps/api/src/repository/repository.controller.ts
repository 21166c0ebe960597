import { Controller, Get, Inject, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { asObjectEvent, commit, deploy, eventsOfType, knownCommit, namedIn, revert } from '#catalog';
import { objectCounts, perType, type CatalogEvent } from '#catalog';
import type { Deployment, NamedObject, ObjectChange, ObjectCommit, ObjectPendingDeployment } from '#contract';
import { CHANGES, changesOfCommit, COMMITS, PENDING_DEPLOYMENTS, type StoredCatalog } from '#read-model';
import { SETTINGS } from '../core.module.js';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { Logins } from '../login/logins.js';
import type { Settings } from '../settings/settings.js';
import { Changes, namedObject } from './changes.js';
import { commitResource, commitWithChanges, type CommitContext } from './commit-resource.js';
import { REPOSITORY_OPERATIONS } from './operations.js';
import { CreateCommit, CreateDeployment, CreateRevert } from './repository.dto.js';
import { needsApprovalIn } from './second-person.js';

type CommitAnswer = Answer<{ commit: ObjectCommit }>;

@ApiTags('Repository')
@Controller('system/repository')
export class RepositoryController {
  constructor(
    private readonly logins: Logins,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get('changes')
  @Operation(REPOSITORY_OPERATIONS.listChanges)
  changes(@CurrentCall() call: Call): Promise<ListAnswer<'changes', ObjectChange>> {
    return call.read((catalog) => {
      const changes = new Changes(catalog, this.logins.namesFor(call));
      return call.page(catalog, 'changes', CHANGES, (object) => changes.uncommitted(object));
    });
  }

  @Post('commits')
  @Operation(REPOSITORY_OPERATIONS.commit)
  commit(@CurrentCall() call: Call, @Input() input: CreateCommit): Promise<CommitAnswer> {
    return call.write(
      (catalog) => commit(catalog, input),
      (catalog, events) => this.created(call, catalog, events, takenAlong(input, events)),
    );
  }

  @Get('commits')
  @Operation(REPOSITORY_OPERATIONS.listCommits)
  commits(@CurrentCall() call: Call): Promise<ListAnswer<'commits', ObjectCommit>> {
    return call.read((catalog) => {
      const context = this.contextOf(call, catalog);
      return call.page(catalog, 'commits', COMMITS, (one) => commitResource(context, one));
    });
  }

  @Get('commits/:commitId')
  @Operation(REPOSITORY_OPERATIONS.readCommit)
  readCommit(@CurrentCall() call: Call, @Id('commitId') id: number): Promise<CommitAnswer> {
    return call.read((catalog) => new Answer(200, { commit: commitWithChanges(this.contextOf(call, catalog), id) }));
  }

  @Get('commits/:commitId/changes')
  @Operation(REPOSITORY_OPERATIONS.listCommitChanges)
  commitChanges(@CurrentCall() call: Call, @Id('commitId') id: number): Promise<ListAnswer<'changes', ObjectChange>> {
    return call.read((catalog) => {
      knownCommit(catalog, id);
      return call.page(
        catalog,
        'changes',
        changesOfCommit(id),
        new Changes(catalog, this.logins.namesFor(call)).ofCommit(id),
      );
    });
  }

  @Post('commits/:commitId/revert')
  @Operation(REPOSITORY_OPERATIONS.revert)
  revert(
    @CurrentCall() call: Call,
    @Id('commitId') commitId: number,
    @Input() input: CreateRevert,
  ): Promise<CommitAnswer> {
    return call.write(
      (catalog) => revert(catalog, { commitId, message: input.message }),
      (catalog, events) => this.created(call, catalog, events, []),
    );
  }

  @Get('pending-deployments')
  @Operation(REPOSITORY_OPERATIONS.listPending)
  pending(@CurrentCall() call: Call): Promise<ListAnswer<'pendingDeployments', ObjectPendingDeployment>> {
    return call.read((catalog) => {
      const changes = new Changes(catalog, this.logins.namesFor(call));
      return call.page(catalog, 'pendingDeployments', PENDING_DEPLOYMENTS, (object) => changes.pending(object));
    });
  }

  @Post('deployments')
  @Operation(REPOSITORY_OPERATIONS.deploy)
  deploy(
    @CurrentCall() call: Call,
    @Input() { commitId, force }: CreateDeployment,
  ): Promise<Answer<{ deployment: Deployment }>> {
    return call.write(
      (catalog, now) =>
        deploy(catalog, { commitId, force }, { now, needsApproval: needsApprovalIn(catalog, this.settings) }),
      (_, events) => {
        const counts = objectCounts(events.flatMap((event) => asObjectEvent(event) ?? []));
        const deployment = { commitId, isRecorded: events.length > 0, ...counts };
        const { createsViolations } = eventsOfType(events, 'DeploymentRecorded')[0] ?? {};
        return new Answer(201, { deployment: { ...deployment, createsViolations } });
      },
      { isFinal: true },
    );
  }

  private contextOf(call: Call, catalog: StoredCatalog): CommitContext {
    return {
      call,
      catalog,
      nameOf: this.logins.namesFor(call),
      needsApproval: needsApprovalIn(catalog, this.settings),
    };
  }

  private created(call: Call, catalog: StoredCatalog, events: CatalogEvent[], along: NamedObject[]): CommitAnswer {
    const made = commitResource(
      this.contextOf(call, catalog),
      catalog.commit(eventsOfType(events, 'CommitRecorded')[0]!.commitId)!,
    );
    return new Answer(201, { commit: { ...made, takenAlong: along } }, { Location: made.commitLink });
  }
}

function takenAlong(input: CreateCommit, events: CatalogEvent[]): NamedObject[] {
  const named = namedIn(input);
  if (!named) return [];

  const namedIds = perType((type) => new Set(named.filter((one) => one.type === type).map(({ id }) => id)));
  return events
    .flatMap((event) => asObjectEvent(event) ?? [])
    .filter(({ type, id }) => !namedIds[type].has(id))
    .map(({ type, id, data: { name } }) => namedObject({ type, id, name }));
}
