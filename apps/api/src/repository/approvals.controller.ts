import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { approve, dueAsOf, knownCommit, knownOrNewestCommit, movesOf } from '#catalog';
import type { Approval, Impact, ObjectPendingDeployment } from '#contract';
import { dueInCommit, impactOf } from '#read-model';
import { Answer, type ListAnswer } from '../http/answer.js';
import type { Call } from '../http/call.js';
import { CurrentCall, Id, Input, Operation } from '../http/decorators.js';
import { Logins } from '../login/logins.js';
import { Changes } from './changes.js';
import { approvalResource } from './commit-resource.js';
import { REPOSITORY_OPERATIONS } from './operations.js';
import { CreateApproval } from './repository.dto.js';

/** What a second person looks at, and their yes. */
@ApiTags('Repository')
@Controller('system/repository')
export class ApprovalsController {
  constructor(private readonly logins: Logins) {}

  @Get('commits/:commitId/pending-deployments')
  @Operation(REPOSITORY_OPERATIONS.listDue)
  due(
    @CurrentCall() call: Call,
    @Id('commitId') id: number,
  ): Promise<ListAnswer<'pendingDeployments', ObjectPendingDeployment>> {
    return call.readCaughtUp((catalog) => {
      knownCommit(catalog, id);
      const due = dueInCommit(id, catalog.counters.lastDeployedCommitId);
      return call.page(catalog, 'pendingDeployments', due, new Changes(catalog, this.logins.namesFor(call)).dueIn(id));
    });
  }

  @Get('impact')
  @Operation(REPOSITORY_OPERATIONS.readImpact)
  impact(@CurrentCall() call: Call): Promise<Answer<{ impact: Impact }>> {
    const commitId = call.request.query.integer('commitId');
    return call.readCaughtUp((catalog, now) => {
      const moves = movesOf(dueAsOf(catalog, knownOrNewestCommit(catalog, commitId).id));
      return new Answer(200, { impact: impactOf(catalog, moves, now) });
    });
  }

  @Post('commits/:commitId/approvals')
  @Operation(REPOSITORY_OPERATIONS.approve)
  approve(
    @CurrentCall() call: Call,
    @Id('commitId') commitId: number,
    @Input() { comment, reviewedAt }: CreateApproval,
  ): Promise<Answer<{ approval: Approval }>> {
    const [{ userId }, approverIds] = [call.session.client, this.logins.approverIdsOf(call)];
    return call.write(
      (catalog) => approve(catalog, { commitId, comment, reviewedAt, approverIds }),
      (catalog) => {
        const own = catalog.commit(commitId)!.approvals.find((one) => one.userId === userId)!;
        const approval = approvalResource(call, commitId, own, this.logins.namesFor(call));
        return new Answer(201, { approval }, { Location: call.link(`/system/repository/commits/${commitId}`) });
      },
    );
  }
}
