import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { asObjectEvent, commit, deploy, eventsOfType, knownCommit, namedIn, objectCounts, perType } from '#catalog';
import { revert, type CatalogEvent } from '#catalog';
import { DEPLOYMENT, OBJECT_CHANGE, OBJECT_COMMIT, OBJECT_PENDING_DEPLOYMENT, type Deployment } from '#contract';
import type { NamedObject, ObjectChange, ObjectCommit, ObjectPendingDeployment } from '#contract';
import { CHANGES, changesOfCommit, COMMITS, PENDING_DEPLOYMENTS, type StoredCatalog } from '#read-model';
import { Answer, CurrentCall, Id, Input, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';
import { Changes, namedObject } from './changes.js';
import { commitResource, commitWithChanges } from './commit-resource.js';
import { CreateCommit, CreateDeployment, CreateRevert } from './repository.dto.js';

type CommitAnswer = Answer<{ commit: ObjectCommit }>;

const ONE_COMMIT = { version: 2, output: { root: 'commit', item: OBJECT_COMMIT } };

@ApiTags('Repository')
@Controller('system/repository')
export class RepositoryController {
  @Get('changes')
  @Operation({
    summary: 'List what differs from the committed versions',
    needs: ['repository:read'],
    version: 2,
    ...listOf('changes', OBJECT_CHANGE, CHANGES),
  })
  changes(@CurrentCall() call: Call): Promise<ListAnswer<'changes', ObjectChange>> {
    return call.read((catalog) => call.page(catalog, CHANGES, new Changes(catalog, call.nameOf).uncommitted));
  }

  @Post('commits')
  @Operation({
    summary: 'Commit changes, all or nothing',
    needs: ['repository:commit'],
    input: { wrapper: 'commit', dto: CreateCommit },
    status: 201,
    ...ONE_COMMIT,
  })
  commit(@CurrentCall() call: Call, @Input() input: CreateCommit): Promise<CommitAnswer> {
    return call.write(
      (catalog) => commit(catalog, input),
      (catalog, events) => created(call, catalog, events, takenAlong(input, events)),
    );
  }

  @Get('commits')
  @Operation({
    summary: 'List commits',
    needs: ['repository:read'],
    version: 2,
    ...listOf('commits', OBJECT_COMMIT, COMMITS),
  })
  commits(@CurrentCall() call: Call): Promise<ListAnswer<'commits', ObjectCommit>> {
    return call.read((catalog) => call.page(catalog, COMMITS, (one) => commitResource(call, catalog, one)));
  }

  @Get('commits/:commitId')
  @Operation({ summary: 'Read a commit with its changes', needs: ['repository:read'], ...ONE_COMMIT })
  readCommit(@CurrentCall() call: Call, @Id('commitId') id: number): Promise<CommitAnswer> {
    return call.read((catalog) => new Answer(200, { commit: commitWithChanges(call, catalog, id) }));
  }

  @Get('commits/:commitId/changes')
  @Operation({
    summary: "List a commit's changes",
    needs: ['repository:read'],
    version: 2,
    ...listOf('changes', OBJECT_CHANGE, changesOfCommit(0)),
  })
  commitChanges(@CurrentCall() call: Call, @Id('commitId') id: number): Promise<ListAnswer<'changes', ObjectChange>> {
    return call.read((catalog) => {
      knownCommit(catalog, id);
      return call.page(catalog, changesOfCommit(id), new Changes(catalog, call.nameOf).ofCommit(id));
    });
  }

  @Post('commits/:commitId/revert')
  @Operation({
    summary: 'Make a commit that undoes this one',
    needs: ['templates:write', 'repository:commit'],
    input: { wrapper: 'revert', dto: CreateRevert, isOptional: true },
    status: 201,
    ...ONE_COMMIT,
  })
  revert(
    @CurrentCall() call: Call,
    @Id('commitId') commitId: number,
    @Input() input: CreateRevert,
  ): Promise<CommitAnswer> {
    return call.write(
      (catalog) => revert(catalog, { commitId, message: input.message }),
      (catalog, events) => created(call, catalog, events, []),
    );
  }

  @Get('pending-deployments')
  @Operation({
    summary: 'List what is committed and not yet deployed',
    needs: ['repository:read'],
    version: 2,
    ...listOf('pendingDeployments', OBJECT_PENDING_DEPLOYMENT, PENDING_DEPLOYMENTS),
  })
  pending(@CurrentCall() call: Call): Promise<ListAnswer<'pendingDeployments', ObjectPendingDeployment>> {
    return call.read((catalog) => call.page(catalog, PENDING_DEPLOYMENTS, new Changes(catalog, call.nameOf).pending));
  }

  @Post('deployments')
  @Operation({
    summary: "Put one of this company's commits in force here",
    needs: ['repository:deploy'],
    version: 2,
    input: { wrapper: 'deployment', dto: CreateDeployment },
    status: 201,
    output: { root: 'deployment', item: DEPLOYMENT },
  })
  deploy(
    @CurrentCall() call: Call,
    @Input() { commitId, force }: CreateDeployment,
  ): Promise<Answer<{ deployment: Deployment }>> {
    return call.write(
      (catalog, now) => deploy(catalog, { commitId, force }, { now, needsApproval: call.needsApproval(catalog) }),
      (_, events) => {
        const counts = objectCounts(events.flatMap((event) => asObjectEvent(event) ?? []));
        const deployment = { commitId, isRecorded: events.length > 0, ...counts };
        const { createsViolations } = eventsOfType(events, 'DeploymentRecorded')[0] ?? {};
        return new Answer(201, { deployment: { ...deployment, createsViolations } });
      },
      { isFinal: true },
    );
  }
}

function created(call: Call, catalog: StoredCatalog, events: CatalogEvent[], along: NamedObject[]): CommitAnswer {
  const made = commitResource(call, catalog, catalog.commit(eventsOfType(events, 'CommitRecorded')[0]!.commitId)!);
  return new Answer(201, { commit: { ...made, takenAlong: along } }, { Location: made.commitLink });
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
