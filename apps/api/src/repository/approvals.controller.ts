import { Controller, Get, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { approve, knownCommit, knownOrNewestCommit, movesOf, pendingAsOf, Refusal } from '#catalog';
import { ApiError, APPROVAL, IMPACT, OBJECT_PENDING_DEPLOYMENT, type Approval, type Impact } from '#contract';
import type { ObjectPendingDeployment } from '#contract';
import { impactOf, pendingInCommit } from '#read-model';
import { Answer, CurrentCall, Id, Input, listOf, Operation, type Call, type ListAnswer } from '../http/index.js';
import { Approvers } from '../login/sign-on/approvers.js';
import { Changes } from './changes.js';
import { approvalResource } from './commit-resource.js';
import { CreateApproval, OF_COMMIT } from './repository.dto.js';

/** What a second person looks at, and their yes. */
@ApiTags('Repository')
@Controller('system/repository')
export class ApprovalsController {
  constructor(private readonly approvers: Approvers) {}

  @Get('commits/:commitId/pending-deployments')
  @Operation({
    summary: 'List what deploying a commit would change',
    needs: ['repository:read'],
    version: 2,
    ...listOf('pendingDeployments', OBJECT_PENDING_DEPLOYMENT, pendingInCommit(0, 0)),
  })
  due(
    @CurrentCall() call: Call,
    @Id('commitId') id: number,
  ): Promise<ListAnswer<'pendingDeployments', ObjectPendingDeployment>> {
    return call.readCaughtUp((catalog) => {
      knownCommit(catalog, id);
      const due = pendingInCommit(id, catalog.counters.lastDeployedCommitId);
      return call.page(catalog, due, new Changes(catalog, call.nameOf).dueIn(id));
    });
  }

  @Get('impact')
  @Operation({
    summary: 'Read who would gain and lose what if a commit were deployed',
    needs: ['access:read'],
    version: 2,
    parameters: OF_COMMIT,
    output: { root: 'impact', item: IMPACT },
  })
  impact(@CurrentCall() call: Call): Promise<Answer<{ impact: Impact }>> {
    const commitId = call.request.query.integer('commitId');
    return call.readCaughtUp((catalog, now) => {
      const moves = movesOf(pendingAsOf(catalog, knownOrNewestCommit(catalog, commitId).id));
      return new Answer(200, { impact: impactOf(catalog, moves, now) });
    });
  }

  @Post('commits/:commitId/approvals')
  @Operation({
    summary: 'Approve all that deploying a commit would put in force',
    needs: ['repository:approve'],
    version: 2,
    input: { wrapper: 'approval', dto: CreateApproval, isOptional: true },
    status: 201,
    output: { root: 'approval', item: APPROVAL },
  })
  approve(
    @CurrentCall() call: Call,
    @Id('commitId') commitId: number,
    @Input() { comment, reviewedAt }: CreateApproval,
  ): Promise<Answer<{ approval: Approval }>> {
    const [{ userId }, approverIds] = [call.session.client, this.approvers.idsOf(call)];
    return call.write(
      (catalog) => approve(catalog, { commitId, comment, reviewedAt, approverIds }),
      (catalog) => {
        const own = catalog.commit(commitId)!.approvals.find((one) => one.userId === userId)!;
        const approval = approvalResource(call, commitId, own);
        return new Answer(201, { approval }, { Location: call.link(`/system/repository/commits/${commitId}`) });
      },
    );
  }

  /** For the console, and without a route. The rule itself is asked, and its events are thrown away. */
  @Operation({ summary: 'Read why this caller may not approve a commit', needs: ['repository:approve'] })
  whyNot(call: Call, commitId: number): Promise<Answer<{ reason: string | null }>> {
    return call.read((catalog) => {
      try {
        approve(catalog, { commitId, approverIds: this.approvers.idsOf(call) });
        return new Answer(200, { reason: null });
      } catch (error) {
        if (!(error instanceof Refusal || error instanceof ApiError)) throw error;
        return new Answer(200, { reason: ApiError.from(error).message });
      }
    });
  }
}
