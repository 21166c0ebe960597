import type { Impact, ObjectImportReport } from '#contract';
import { changedPart, type PromotionSource, type PromotionTarget } from './changed-part.js';
import type { ImportOptions } from './inputs.js';
import { ErrorId, RolebookError, unlessRefused } from './transport/rolebook-error.js';

export interface PromotionOptions extends ImportOptions {
  /** Default: the newest. Pass the one that a dry run reported, to ship exactly what was reviewed. */
  commitId?: number;
  onStep?: (step: 'export' | 'import' | 'record') => void;
}

export interface Promotion extends Omit<ObjectImportReport, 'commitId' | 'changes' | 'settledKeys'> {
  /** The source's commit. */
  commitId: number;
  targetCommitId: number | null;
  objectChanges: ObjectImportReport['changes'];
  /** In a dry run: the source needs its own commit approved first. */
  sourceAwaitsApproval?: boolean;
  /** In a dry run: of the last step, which deploys the commit in the source. It needs access:read there. */
  sourceImpact?: Impact;
}

/** A promotion has stopped for a second person. Run it again once they have approved. */
export class ApprovalAwaited extends Error {
  override readonly name = 'ApprovalAwaited';

  /** `promotion` is what the target has committed. It is absent if the commit is the source's, and nothing was sent. */
  constructor(
    readonly commitId: number,
    readonly promotion?: Promotion,
  ) {
    super(`Commit ${commitId} of the ${promotion ? 'target' : 'source'} awaits approval. Promote again after that.`);
  }
}

/** The target has the commit in force, and only the last step failed. The status and the body are that step's. */
export class SourceNotDeployed extends RolebookError {
  override readonly name = 'SourceNotDeployed';

  constructor(
    readonly promotion: Promotion,
    override readonly cause: Error,
  ) {
    const { status, body, retryAfterMs } = cause as Partial<RolebookError>;
    const message = `Commit ${promotion.commitId} is in force in the target, but is not yet deployed in the source. ${cause.message}`;
    super(message, status, body, { retryAfterMs });
  }
}

/** Each step changes nothing when repeated, and the source is told last, so a run that crashed is simply run again. */
export async function promote(
  source: PromotionSource,
  target: PromotionTarget,
  { commitId: wantedId, onStep, dryRun, force, stage, keepNewer, prune }: PromotionOptions = {},
): Promise<Promotion> {
  onStep?.('export');
  const { bundle: head, awaitsApproval } = await source.exportExcerpt({ commitId: wantedId });
  const commitId = head.commitId!;
  if (awaitsApproval && !dryRun) throw new ApprovalAwaited(commitId);
  const bundle = await changedPart(source, target, head, stage);

  onStep?.('import');
  const options = { dryRun, force, stage, keepNewer, prune };
  const { changes, settledKeys, ...report } = await target.importObjects(bundle, options);
  const promotion: Promotion = {
    ...report,
    commitId,
    targetCommitId: report.commitId,
    objectChanges: changes,
    ...(awaitsApproval && { sourceAwaitsApproval: true }),
  };
  if ((stage ?? 'deployed') !== 'deployed') return promotion;
  if (dryRun) {
    const sourceImpact = await source.impact(commitId).catch(unlessRefused(ErrorId.PermissionMissing));
    return { ...promotion, sourceImpact };
  }
  // Thrown, or a program that knows nothing of approvals would take it for done.
  if (report.awaitedCommitId) throw new ApprovalAwaited(report.awaitedCommitId, promotion);

  onStep?.('record');
  // Never with `force`, which was given for what the target's report shows.
  await source.recordDeployment(commitId).catch((cause: Error) => {
    throw new SourceNotDeployed(promotion, cause);
  });
  return promotion;
}
