import type { Bundle } from '#catalog';
import type { Deployment, ImportReport, NamedObject, ObjectImportReport } from '#contract';
import { changedPart, type ComparingTarget, type ExcerptSource } from './changed-part.js';
import type { DeploymentOptions, ImportOptions } from './repository-methods.js';
import { ErrorId, RolebookError } from './rolebook-error.js';
import { templatesAmong } from './templates-among.js';

export interface PromotionSource extends Partial<ExcerptSource> {
  exportBundle(commitId?: number): Promise<Bundle>;
  recordDeployment(commitId: number, options?: DeploymentOptions): Promise<unknown>;
}

export interface PromotionTarget extends Partial<ComparingTarget> {
  importBundle(bundle: Bundle, options: ImportOptions): Promise<ImportReport>;
}

export interface PromotionOptions extends ImportOptions {
  /** Default: the newest. Pass the one that a dry run reported, to ship exactly what was reviewed. */
  commitId?: number;
  onStep?: (step: 'export' | 'import' | 'record') => void;
}

export interface Promotion extends Omit<ImportReport, 'commitId'> {
  /** The source's commit. */
  commitId: number;
  targetCommitId: number | null;
  /** `changes` has the templates alone. This has the duties and modules too. */
  objectChanges: ObjectImportReport['changes'];
  kept: NamedObject[];
  unmanaged: NamedObject[];
  /** 1 if either side knows no other: duties and modules then went by name, and lineage was not compared. */
  formatVersion: number;
  /** The target's commit that must be approved before this is in force there. */
  awaitedCommitId?: number | null;
  /** In a dry run: the source needs its own commit approved first. */
  sourceAwaitsApproval?: boolean;
  /** Recording the commit in the source has given users there duties that conflict. */
  createsSourceViolations?: boolean;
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

type Recorder = Pick<PromotionSource, 'recordDeployment'>;

/** Each step changes nothing when repeated, and the source is told last, so a run that crashed is simply run again. */
export async function promote(
  source: PromotionSource,
  target: PromotionTarget,
  options: PromotionOptions = {},
): Promise<Promotion> {
  if (source.exportExcerpt && target.drift && target.importObjects) {
    try {
      return await promoteChanges(source as Required<PromotionSource>, target as Required<PromotionTarget>, options);
    } catch (error) {
      // An older release lacks the routes that are asked first, before anything is written.
      if (!(error instanceof RolebookError && error.errorMessageId === ErrorId.RouteNotFound)) throw error;
    }
  }
  return promoteFormat1(source, target, options);
}

/** `promote`, between two sides that both have format 2. It costs what the change costs. */
export async function promoteChanges(
  source: ExcerptSource & Recorder,
  target: ComparingTarget,
  options: PromotionOptions = {},
): Promise<Promotion> {
  const { commitId, onStep, dryRun, force, stage, keepNewer, prune } = options;
  onStep?.('export');
  const { bundle: head, awaitsApproval } = await source.exportExcerpt({ commitId });
  if (awaitsApproval && !dryRun) throw new ApprovalAwaited(head.commitId!);
  const bundle = await changedPart(source, target, head, stage);

  onStep?.('import');
  const report = await target.importObjects(bundle, { dryRun, force, stage, keepNewer, prune });
  const promotion = await concluded(source, bundle, report, options);
  return awaitsApproval ? { ...promotion, sourceAwaitsApproval: true } : promotion;
}

async function promoteFormat1(
  source: PromotionSource,
  target: PromotionTarget,
  options: PromotionOptions,
): Promise<Promotion> {
  const { commitId, onStep, dryRun, force, keepNewer, prune } = options;
  if (keepNewer || prune || !deploys(options)) {
    throw new Error('stage, keepNewer and prune need bundles of format 2. Upgrade both the source and the target.');
  }
  onStep?.('export');
  const bundle = await source.exportBundle(commitId);

  onStep?.('import');
  const report = await target.importBundle(bundle, { dryRun, force });
  const changes = report.changes.map(({ roleTemplateId: objectId, ...change }) => ({
    objectType: 'roleTemplate' as const,
    objectId,
    ...change,
    authors: [],
  }));
  return concluded(source, bundle, { ...report, changes, kept: [], unmanaged: [] }, options);
}

const deploys = ({ stage }: ImportOptions): boolean => (stage ?? 'deployed') === 'deployed';

async function concluded(
  source: Recorder,
  { commitId, formatVersion }: Bundle,
  { settledKeys, ...report }: ObjectImportReport,
  options: PromotionOptions,
): Promise<Promotion> {
  const changes = { changes: templatesAmong(report.changes), objectChanges: report.changes };
  const promotion = { ...report, ...changes, commitId: commitId!, targetCommitId: report.commitId, formatVersion };
  if (options.dryRun || !deploys(options)) return promotion;
  // Thrown, or a program that knows nothing of approvals would take it for done.
  if (report.awaitedCommitId) throw new ApprovalAwaited(report.awaitedCommitId, promotion);

  options.onStep?.('record');
  // The source's own users must not stop it from recording what has happened. Format 1 has no duties that conflict.
  const recording =
    formatVersion === 1 ? source.recordDeployment(commitId!) : source.recordDeployment(commitId!, { force: true });
  const recorded = await recording.catch((error: Error) => {
    error.message = `Commit ${commitId} is in force in the target, but is not yet deployed in the source. ${error.message}`;
    throw error;
  });
  return (recorded as Deployment | undefined)?.createsViolations
    ? { ...promotion, createsSourceViolations: true }
    : promotion;
}
