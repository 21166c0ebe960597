import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { commit, deploy, eventsOfType } from '#catalog';
import { CHANGE, COMMIT, DEPLOYMENT, PENDING_DEPLOYMENT } from '#contract';
import type { Change, Commit, Deployment, PendingDeployment } from '#contract';
import type { Paging } from '#rambase';
import { CHANGES, COMMITS, PENDING_DEPLOYMENTS, type Commit as StoredCommit } from '#read-model';
import { Answer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { Operation } from '../http/operation.js';
import { CurrentCall, Id, Input } from '../http/parameters.js';
import { userReference } from '../system/user-reference.js';
import { Comparer } from './comparer.js';
import { CommitReference, CreateCommit } from './repository.dto.js';

const ONE_COMMIT = { root: 'commit', item: COMMIT };
const MAX_TOP = 1000;

@ApiTags('Repository')
@Controller('system/repository')
export class RepositoryController {
  @Get('changes')
  @Operation({
    summary: 'List what differs from the committed versions',
    needs: ['repository:read'],
    status: 200,
    output: { root: 'changes', item: CHANGE, isList: true },
    paged: { fields: CHANGES.fields, maxTop: MAX_TOP },
  })
  changes(@CurrentCall() call: Call): Promise<Answer<{ changes: Change[]; paging: Paging }>> {
    return call.read((catalog) => {
      const { items, paging } = call.page(catalog, CHANGES);
      const comparer = new Comparer(catalog);
      const changes = items.map(({ id, committed, working }) => comparer.change(id, committed, working));
      return new Answer(200, { changes, paging });
    });
  }

  @Post('commits')
  @Operation({
    summary: 'Commit changes, all or nothing',
    needs: ['repository:commit'],
    input: { wrapper: 'commit', dto: CreateCommit },
    status: 201,
    output: ONE_COMMIT,
  })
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
  @Operation({
    summary: 'List commits',
    needs: ['repository:read'],
    status: 200,
    output: { root: 'commits', item: COMMIT, isList: true },
    paged: { fields: COMMITS.fields, maxTop: MAX_TOP },
  })
  commits(@CurrentCall() call: Call): Promise<Answer<{ commits: Commit[]; paging: Paging }>> {
    return call.read((catalog) => {
      const { items, paging } = call.page(catalog, COMMITS);
      return new Answer(200, { commits: items.map((item) => commitResource(call, item)), paging });
    });
  }

  @Get('commits/:commitId')
  @Operation({ summary: 'Read a commit with its changes', needs: ['repository:read'], status: 200, output: ONE_COMMIT })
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
  @Operation({
    summary: 'List what is committed and not yet deployed',
    needs: ['repository:read'],
    status: 200,
    output: { root: 'pendingDeployments', item: PENDING_DEPLOYMENT, isList: true },
    paged: { fields: PENDING_DEPLOYMENTS.fields, maxTop: MAX_TOP },
  })
  pending(@CurrentCall() call: Call): Promise<Answer<{ pendingDeployments: PendingDeployment[]; paging: Paging }>> {
    return call.read((catalog) => {
      const { items, paging } = call.page(catalog, PENDING_DEPLOYMENTS);
      const comparer = new Comparer(catalog);
      const pendingDeployments = items.map(({ id, deployed, committed, committedIn }) => ({
        ...comparer.change(id, deployed, committed),
        commitId: committedIn,
      }));
      return new Answer(200, { pendingDeployments, paging });
    });
  }

  @Post('deployments')
  @Operation({
    summary: 'Record that the versions as of a commit are deployed',
    needs: ['repository:deploy'],
    input: { wrapper: 'deployment', dto: CommitReference },
    status: 201,
    output: { root: 'deployment', item: DEPLOYMENT },
  })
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
