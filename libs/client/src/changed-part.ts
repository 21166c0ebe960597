import { entriesIn, isDefinition, joinedParts, keysIn, MAX_EXCERPT_KEYS, OBJECT_TYPES, partOf } from '#catalog';
import type { Bundle, BundleEntry, BundleSource, Drift, Excerpt, ExcerptQuery, Stage } from '#catalog';
import type { Impact, ObjectImportReport } from '#contract';
import type { DriftOptions, ImportOptions } from './inputs.js';

/** An import's body may have 32 MiB. */
const MAX_BUNDLE_BYTES = 31 * 2 ** 20;
const SLICE_BYTES = 4 * 2 ** 20;

export interface PromotionSource {
  exportExcerpt(query: ExcerptQuery): Promise<Excerpt>;
  impact(commitId: number): Promise<Impact | undefined>;
  recordDeployment(commitId: number): Promise<unknown>;
}

export interface PromotionTarget {
  drift(source: BundleSource, options: DriftOptions): Promise<Drift>;
  importObjects(bundle: Bundle, options: ImportOptions): Promise<ObjectImportReport>;
}

/**
 * The part of a commit that may differ from the target: what the source has changed since the commit that the target
 * last agreed with, and what the target has touched since then. All else is known to be the same.
 * `head` is an excerpt of the commit with no entries.
 */
export async function changedPart(
  source: PromotionSource,
  target: PromotionTarget,
  head: Bundle,
  stage: Stage | undefined,
): Promise<Bundle> {
  const { commitId } = head;

  let drift = await target.drift(head.source!, { stage });
  const { sinceCommitId, position: comparedAt } = drift;
  let page = await source.exportExcerpt({ commitId, sinceCommitId });
  // The source has lost that commit in a restore, so everything is compared.
  if (page.sinceCommitId !== sinceCommitId) drift = await target.drift(head.source!, { stage, after: 0 });

  const parts = [page.bundle];
  while (page.next !== null) {
    page = await source.exportExcerpt({ commitId, sinceCommitId, after: page.next });
    parts.push(page.bundle);
  }

  const answered = new Set(parts.flatMap(keysIn));
  for (;;) {
    const keys = drift.keys.filter((key) => !answered.has(key) && answered.add(key));
    for (let start = 0; start < keys.length; start += MAX_EXCERPT_KEYS) {
      parts.push((await source.exportExcerpt({ commitId, keys: keys.slice(start, start + MAX_EXCERPT_KEYS) })).bundle);
    }
    if (drift.next === null) break;
    drift = await target.drift(head.source!, { stage, after: drift.next });
  }

  const joined = joinedParts(parts);
  const bundle = bytesOf(joined) > MAX_BUNDLE_BYTES ? await sifted(joined, target, stage) : joined;
  return { ...bundle, partial: { ...bundle.partial, comparedAt } };
}

/** Where too much may differ for one request, dry runs of it slice by slice tell what really does. */
async function sifted(bundle: Bundle, target: PromotionTarget, stage: Stage | undefined): Promise<Bundle> {
  const needed = new Set<BundleEntry>();
  // Definitions may be paired by name, so each slice brings all that are needed, and is paired as the whole will be.
  const definitions: BundleEntry[] = [];

  for (const type of OBJECT_TYPES) {
    const earlier = [...definitions];
    for (const slice of slicesOf(entriesIn(bundle, type))) {
      const part = { ...partOf(bundle, new Set([...earlier, ...slice])), partial: {} };
      const settled = new Set((await target.importObjects(part, { dryRun: true, stage })).settledKeys);
      for (const entry of slice.filter(({ key }) => !settled.has(key!))) {
        needed.add(entry);
        if (isDefinition(type)) definitions.push(entry);
      }
    }
  }
  return partOf(bundle, needed);
}

function* slicesOf(entries: BundleEntry[]): Generator<BundleEntry[]> {
  let [slice, bytes]: [BundleEntry[], number] = [[], 0];
  for (const entry of entries) {
    slice.push(entry);
    bytes += bytesOf(entry);
    if (bytes < SLICE_BYTES) continue;
    yield slice;
    [slice, bytes] = [[], 0];
  }
  if (slice.length > 0) yield slice;
}

const bytesOf = (value: object): number => new TextEncoder().encode(JSON.stringify(value)).length;
