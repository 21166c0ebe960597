import { isDeepStrictEqual } from 'node:util';
import type { Write } from '../history.js';
import type { Replay } from './replay.js';
import { isAbove, nameOf, referencesOf, stepsIn, type Stage, type Step } from './versions.js';

/** All that a commit, a deployment or a revert must do to the state at that position. */
export function dueSteps({ kind, roleTemplateId, commitId }: Write, position: number, replay: Replay): Step[] {
  const copy = (objects: string[], from: Stage, asOf: number, stage: Stage): Step[] =>
    objects
      .map((object) => ({ object, stage, version: replay.versionAt(object, from, asOf) }))
      .filter(({ object, version }) => !isDeepStrictEqual(version, replay.versionAt(object, stage, position)));

  if (kind === 'commit') {
    const chosen = roleTemplateId ? withItsNeeds(`template ${roleTemplateId}`, position, replay) : replay.objects;
    return copy(chosen, 'working', position, 'committed');
  }
  if (kind === 'deploy') return copy(replay.objects, 'committed', replay.positionOfCommit(commitId!), 'deployed');

  const undone = stepsOfCommit(commitId!, replay).map(({ object }) => object);
  const before = replay.positionOfCommit(commitId! - 1);
  return [...copy(undone, 'committed', before, 'working'), ...copy(undone, 'committed', before, 'committed')];
}

export function overwritesLaterWork(revertedId: number, position: number, replay: Replay): boolean {
  return stepsOfCommit(revertedId, replay).some(({ object, version }) =>
    (['working', 'committed'] as const).some(
      (stage) => !isDeepStrictEqual(version, replay.versionAt(object, stage, position)),
    ),
  );
}

const stepsOfCommit = (commitId: number, { log }: Replay): Step[] =>
  stepsIn(log.filter(({ type, data }) => data.commitId === commitId && type.endsWith('Committed')));

/** A template needs the definitions whose committed versions will not do, and they need whatever holds their names. */
function withItsNeeds(template: string, position: number, replay: Replay): string[] {
  const working = (object: string) => replay.versionAt(object, 'working', position);
  const committed = (object: string) => replay.versionAt(object, 'committed', position);

  const needs = new Set(
    referencesOf(working(template)).filter((held) => !committed(held) || isAbove(committed(held)!, working(template)!)),
  );
  for (const need of needs) {
    const name = nameOf(need, working(need));
    const holder = name && replay.objects.find((other) => nameOf(other, committed(other)) === name);
    if (holder) needs.add(holder);
  }
  return [template, ...needs];
}
