import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { commit, deploy, eventsOfType } from '#catalog';
import type { Change, Commit, Deployment, PendingDeployment } from '#contract';
import { CHANGES, COMMITS, PENDING_DEPLOYMENTS, type Commit as StoredCommit } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { userReference } from '../system/user-reference.js';
import { Comparer } from './comparer.js';
import { REPOSITORY_OPERATIONS } from './operations.js';
import { CommitReference, CreateCommit } from './repository.dto.js';

@ApiTags('Repository')
@Controller('system/repository')
export class RepositoryController {
  @Get('changes')
  @Operation(REPOSITORY_OPERATIONS.listChanges)
  changes(@CurrentCall() call: Call): Promise<ListAnswer<'changes', Change>> {
    return call.read((catalog) => {
      const comparer = new Comparer(catalog);
      return call.page(catalog, 'changes', CHANGES, (one) => comparer.change(one.id, one.committed, one.working));
    });
  }

  @Post('commits')
  @Operation(REPOSITORY_OPERATIONS.commit)
  commit(@CurrentCall() call: Call, @Input() input: CreateCommit): Promise<Answer<{ commit: Commit }>> {
    return call.write(
      (catalog) => commit(catalog, input),
      (catalog, events) => {
        const made = commitResource(call, catalog.history.commit(eventsOfType(events, 'CommitRecorded')[0]!.commitId));
        return new Answer(201, { commit: made }, { Location: made.commitLink });
      },
    );
  }

  @Get('commits')
  @Operation(REPOSITORY_OPERATIONS.listCommits)
  commits(@CurrentCall() call: Call): Promise<ListAnswer<'commits', Commit>> {
    return call.read((catalog) => call.page(catalog, 'commits', COMMITS, (stored) => commitResource(call, stored)));
  }

  @Get('commits/:commitId')
  @Operation(REPOSITORY_OPERATIONS.readCommit)
  readCommit(@CurrentCall() call: Call, @Id('commitId') id: number): Promise<Answer<{ commit: Commit }>> {
    return call.read((catalog) => {
      const found = commitResource(call, catalog.history.commit(id));
      const comparer = new Comparer(catalog);
      const changes = catalog
        .lastCommittedBetween(id - 1, id)
        .map(({ templateId, version }) =>
          comparer.change(templateId, catalog.versionAsOf(templateId, id - 1), version),
        );
      return new Answer(200, { commit: { ...found, changes } });
    });
  }

  @Get('pending-deployments')
  @Operation(REPOSITORY_OPERATIONS.listPending)
  pending(@CurrentCall() call: Call): Promise<ListAnswer<'pendingDeployments', PendingDeployment>> {
    return call.read((catalog) => {
      const comparer = new Comparer(catalog);
      return call.page(catalog, 'pendingDeployments', PENDING_DEPLOYMENTS, (template) => ({
        ...comparer.change(template.id, template.deployed, template.committed),
        commitId: template.committedIn,
      }));
    });
  }

  @Post('deployments')
  @Operation(REPOSITORY_OPERATIONS.deploy)
  deploy(
    @CurrentCall() call: Call,
    @Input() { commitId }: CommitReference,
  ): Promise<Answer<{ deployment: Deployment }>> {
    return call.write(
      (catalog) => deploy(catalog, { commitId }),
      (_, events) => {
        const templateCount = eventsOfType(events, 'RoleTemplateDeployed').length;
        return new Answer(201, { deployment: { commitId, isRecorded: events.length > 0, templateCount } });
      },
    );
  }
}

function commitResource(call: Call, { id, message, time, userId, templateCount, logId }: StoredCommit): Commit {
  const commitLink = call.link(`/system/repository/commits/${id}`);
  return { commitId: id, message, time, committedBy: userReference(call, userId), templateCount, logId, commitLink };
}
