// The large changes. As writes they are also under every rule that the small ones are.
import { isDeepStrictEqual } from 'node:util';
import type { Evidence } from '../evidence.js';
import { BULK, type Count, type Write } from '../history.js';
import { sheetRows } from '../sheet.js';
import { changesIn, type Change } from './log.js';
import type { Replay } from './replay.js';
import { stepOf, versionIn } from './versions.js';
import type { Violations } from './violation.js';

const BARE = { moduleId: null, dutyIds: [] };

/** It must give each role of its sheet that description and level, once, and do nothing else. */
export function* checkLoad({ token, sheet }: Write, change: Change, what: string): Violations {
  const due = new Map(sheetRows(token, sheet!).map((row) => [row.name, { ...row, ...BARE }]));
  for (const event of change) {
    const { stage, version = null } = stepOf(event) ?? {};
    const asked = versionIn('template', due.get(version?.name ?? '') ?? null);
    if (stage === 'working' && asked && isDeepStrictEqual(version, asked)) due.delete(asked.name);
    else yield ['write misapplied', `${what}: with event ${event.sequence}`];
  }
  if (due.size > 0) yield ['change not whole', `${what}: without ${due.size} of its rows`];
}

export function* checkCounts(counts: Count[], writes: Write[], replay: Replay): Violations {
  const changeEnds = new Set([0, ...replay.log.map(({ changeEnd }) => changeEnd)]);
  const rowsByLevel = new Map(writes.map(({ sheet }) => [sheet?.level, sheet?.rows]));

  for (const { outcome, level, position = NaN, mustReflect, seen } of counts) {
    if (outcome !== 'done') continue;
    const what = `${seen} roles of level ${level} at ${position}`;
    if (position < mustReflect) yield ['stale read', `${what}, after an acknowledgement at ${mustReflect}`];
    // Each load describes the same roles, so this holds whatever the log says.
    if (seen !== 0 && seen !== rowsByLevel.get(level)) yield ['part of a change read', what];

    const { length } = replay.objects.filter(
      (object) => replay.versionAt(object, 'working', position)?.requiredUserLevel === level,
    );
    if (!changeEnds.has(position)) yield ['wrong read', `${what}, where no change ends`];
    else if (seen !== length) yield ['wrong read', `${what}, instead of ${length}`];
  }
}

/** A stream cannot hide its last entry from a scavenge, so one that says nothing stays. */
export const isCleared = (aside: string[]): boolean => aside.length === 0 || aside.join() === 'AsideCleared';

export function* checkAside(aside: string[]): Violations {
  if (!isCleared(aside)) yield ['aside not cleared', `it shows ${aside.length} entries, the first a ${aside[0]}`];
}

/** Those in the log whose events take more than so many bytes. */
export function largeChanges({ companies }: Evidence, bytes: number): Change[] {
  const changes = changesIn(companies.find(({ company }) => company === BULK)?.log ?? []);
  return changes.filter((change) => Buffer.byteLength(JSON.stringify(change.map(({ data }) => data))) > bytes);
}
