import { api, Id, type Answer, type Fields } from '#api';
import { KINDS } from '#catalog';
import { ApprovalAwaited, SourceNotDeployed } from '#client';
import { ApiError } from '#contract';
import { done } from '../parts/outcome.js';
import { SECTIONS } from '../parts/sections.js';
import { ConsoleController, CurrentVisit, FormAt, PageAt, show, submit } from '../routes.js';
import type { Visit } from '../visit.js';
import { changesPage } from './changes-page.js';
import { commitPage } from './commit-pages.js';
import { approvalPage, deploymentPage, violationsMark } from './due-pages.js';
import { impactOfCommit } from './impact.js';
import { commitPath, deploymentPath } from './paths.js';
import { promotionPage } from './promotion-page.js';
import { fingerprintOf, RequestedPromotion } from './promotion.js';

@ConsoleController('console')
export class RepositoryFormsController {
  @FormAt('commit')
  commit(@CurrentVisit() visit: Visit): Promise<Answer> {
    const { form } = visit;
    const commit = async (): Promise<string> => {
      // Always lists, if empty ones: none at all would commit changes that the page never showed.
      const lists: Fields = Object.values(KINDS).map(({ idField }) => [`${idField}s`, form.all(`${idField}s`)]);
      const input = [...form.entries(['message', 'reviewedAt']), ...lists];
      const made = await visit.ask(api.repository.commit, [input]);
      return visit.href(commitPath(made.commit.commitId), done('committed'));
    };
    return submit(visit, commit, () => changesPage(visit));
  }

  @PageAt('promotion')
  preview(@CurrentVisit() visit: Visit): Promise<Answer> {
    return show(visit, promotionPage(visit));
  }

  @FormAt('promotion')
  promote(@CurrentVisit() visit: Visit): Promise<Answer> {
    const promote = async (): Promise<string> => {
      const requested = new RequestedPromotion(visit);
      const preview = await requested.run({ dryRun: true });
      if (visit.form.text('fingerprint') !== fingerprintOf(preview)) throw new ApiError('staleForm', [requested.to]);

      try {
        await requested.run({ commitId: preview.commitId });
        return visit.href(SECTIONS.templates.path, { $db: requested.to, ...done('promoted') });
      } catch (error) {
        if (error instanceof SourceNotDeployed) {
          if (!ApiError.from(error.cause)) throw error.cause;
          return visit.href(deploymentPath(preview.commitId), done('promotedOnly'));
        }
        if (!(error instanceof ApprovalAwaited)) throw error;
        if (!error.promotion) throw new ApiError('approvalMissing', [error.commitId, visit.company!]);
        return visit.href(commitPath(error.commitId), { $db: requested.to, ...done('awaiting') });
      }
    };
    return submit(visit, promote, () => promotionPage(visit));
  }

  @PageAt('commits/:commitId/approval')
  review(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<Answer> {
    return show(visit, approvalPage(visit, id));
  }

  @FormAt('commits/:commitId/approval')
  approve(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<Answer> {
    const approve = async (): Promise<string> => {
      await visit.ask(api.approvals.approve, [id, visit.form.entries(['comment', 'reviewedAt'])]);
      return visit.href(commitPath(id), done('approved'));
    };
    return submit(visit, approve, () => approvalPage(visit, id));
  }

  @PageAt('commits/:commitId/deployment')
  previewDeployment(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<Answer> {
    return show(visit, deploymentPage(visit, id));
  }

  @FormAt('commits/:commitId/deployment')
  deploy(@CurrentVisit() visit: Visit, @Id('commitId') commitId: number): Promise<Answer> {
    const deploy = async (): Promise<string> => {
      const accepted = visit.form.text('acceptedViolations');
      const force = accepted !== undefined;
      if (force && accepted !== violationsMark(await impactOfCommit(visit, commitId))) {
        throw new ApiError('staleForm', [visit.company!]);
      }
      const { deployment } = await visit.ask(api.repository.deploy, [{ commitId, force }]);
      if (!deployment.isRecorded) throw new ApiError('staleForm', [visit.company!]);
      return visit.href(commitPath(commitId), done('deployed'));
    };
    return submit(visit, deploy, () => deploymentPage(visit, commitId));
  }

  @FormAt('commits/:commitId/revert')
  revert(@CurrentVisit() visit: Visit, @Id('commitId') id: number): Promise<Answer> {
    const revert = async (): Promise<string> =>
      visit.href(commitPath((await visit.ask(api.repository.revert, [id, {}])).commit.commitId), done('reverted'));
    return submit(visit, revert, () => commitPage(visit, id));
  }
}
