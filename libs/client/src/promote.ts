import type { Bundle } from '#catalog';
import type { ImportReport } from '#contract';
import type { ImportOptions } from './client.js';

export interface PromotionSource {
  exportBundle(commitId?: number): Promise<Bundle>;
  recordDeployment(commitId: number): Promise<unknown>;
}

export interface PromotionTarget {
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
}

/** Each step changes nothing when repeated, and the source is told last, so a run that crashed is simply run again. */
export async function promote(
  source: PromotionSource,
  target: PromotionTarget,
  { commitId: wanted, dryRun, force, onStep }: PromotionOptions = {},
): Promise<Promotion> {
  onStep?.('export');
  const bundle = await source.exportBundle(wanted);
  const commitId = bundle.commitId!;

  onStep?.('import');
  const report = await target.importBundle(bundle, { dryRun, force });

  if (!dryRun) {
    onStep?.('record');
    await source.recordDeployment(commitId);
  }
  return { ...report, commitId, targetCommitId: report.commitId };
}
