import { isDeepStrictEqual } from 'node:util';
import type { ReadModelSnapshot } from '../evidence.js';
import type { Read } from '../history.js';
import type { Replay } from './replay.js';
import type { Violations } from './violation.js';

export function* checkReads(reads: Read[], replay: Replay): Violations {
  const changeEnds = new Set(replay.log.map(({ changeEnd }) => changeEnd));

  for (const { outcome, roleTemplateId, position = NaN, mustReflect, seen } of reads) {
    if (outcome !== 'done') continue;
    const what = `template ${roleTemplateId} at ${position}`;
    if (position < mustReflect) yield ['stale read', `${what}, after an acknowledgement at ${mustReflect}`];

    const version = replay.versionAt(`template ${roleTemplateId}`, 'working', position);
    const expected = version && { name: version.name, description: version.description };
    if (!changeEnds.has(position)) yield ['wrong read', `${what}, where no change ends`];
    else if (!isDeepStrictEqual(seen, expected)) yield ['wrong read', `${what}: ${contrast(seen, expected)}`];
  }
}

export function* checkReadModels(snapshots: ReadModelSnapshot[], replay: Replay, time: number): Violations {
  const expected = replay.rows(time);
  const [first] = snapshots;

  for (const { owner, rows, digests } of snapshots) {
    for (const label of differingKeys(rows, expected)) {
      yield ['read model differs from the log', `${owner}, ${label}: ${contrast(rows[label], expected[label])}`];
    }
    for (const table of differingKeys(digests, first.digests)) {
      yield ['read models differ', `${owner} and ${first.owner}, in the table ${table}`];
    }
  }
}

const differingKeys = (a: Record<string, unknown>, b: Record<string, unknown>): string[] =>
  Object.keys({ ...a, ...b }).filter((key) => !isDeepStrictEqual(a[key], b[key]));

const contrast = (found: unknown, expected: unknown): string =>
  `${JSON.stringify(found)} instead of ${JSON.stringify(expected)}`;
