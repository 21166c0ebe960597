import { isDeepStrictEqual } from 'node:util';
import type { Shipment } from '../history.js';
import { changesIn, isUnasked, type Change } from './log.js';
import type { Replay } from './replay.js';
import { referencesOf, typeOf, type Stage } from './versions.js';
import type { Violations } from './violation.js';

/** The target gets nothing but the source's commits, so it must always be just one of them, and never an older one. */
export function* checkShipments(shipments: Shipment[], source: Replay, target: Replay): Violations {
  const asOfCommit = (commitId: number) => contentOf(source, 'committed', source.positionOfCommit(commitId));
  const states = [{ commitId: 0, content: [] as string[] }];
  const keys = new Set<string>();

  for (const change of changesIn(target.log).filter((one) => !isUnasked(one))) {
    const [{ changeEnd, idempotency, type }, commitId] = [change[0], shippedBy(change)];
    const what = `the one that ends at ${changeEnd}`;
    if (idempotency && keys.has(idempotency.key)) yield ['write applied twice', what];
    if (idempotency) keys.add(idempotency.key);
    if (type === 'RequestChangedNothing') continue;

    const asking = shipments.filter((shipment) => shipment.commitId === commitId);
    if (asking.length === 0) yield ['change nobody asked for', what];
    else if (asking.every(({ outcome }) => outcome === 'refused')) yield ['refused write present', what];

    const due = Math.max(commitId ?? 0, states.at(-1)!.commitId);
    const content = asOfCommit(due);
    states.push({ commitId: due, content });
    for (const stage of ['working', 'committed', 'deployed'] as const) {
      if (!isDeepStrictEqual(contentOf(target, stage, changeEnd), content))
        yield ['target differs from its source', `${stage} after ${what}, from commit ${due}`];
    }
  }

  const hasArrived = (commitId: number) =>
    states.at(-1)!.commitId >= commitId || isDeepStrictEqual(states.at(-1)!.content, asOfCommit(commitId));
  for (const { kind, commitId, outcome } of shipments) {
    if (outcome !== 'done') continue;
    if (!hasArrived(commitId)) yield ['acknowledged write lost', `the ${kind} of commit ${commitId}`];
    if (kind === 'promotion' && source.deployedCommitAt(Infinity) < commitId)
      yield ['acknowledged write lost', `the promotion of commit ${commitId}, in its source`];
  }
}

const shippedBy = (change: Change): number | undefined =>
  change.find(({ type }) => type === 'BundleImported')?.data.sourceCommitId;

/** Each company has its own ids, so objects are told apart, and referred to, by name. */
function contentOf(replay: Replay, stage: Stage, position: number): string[] {
  const versionOf = (object: string) => replay.versionAt(object, stage, position);
  return replay.objects
    .flatMap((object) => {
      const version = versionOf(object);
      const holds = referencesOf(version).map((held) => `${typeOf(held)} ${versionOf(held)?.name}`);
      return version
        ? JSON.stringify([typeOf(object), { ...version, moduleId: null, dutyIds: null }, holds.sort()])
        : [];
    })
    .sort();
}
