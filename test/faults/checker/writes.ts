import { outcomeOf, type Write } from '../history.js';
import { checkEffect, wasAlreadySo } from './effects.js';
import { changesIn, type Change } from './log.js';
import type { Replay } from './replay.js';
import type { Violations } from './violation.js';

/** The token in the change's content, or for a write that has no room for one, its key. */
export function tokenOf(change: Change): string | undefined {
  const { data } = change.at(-1)!;
  const isDutyMoved = data.reason?.startsWith('duty-');
  const privateText = data.private?.comment ?? data.private?.name;
  return data.message ?? privateText ?? (isDutyMoved ? undefined : data.description) ?? change[0].idempotency?.key;
}

/** The id that an answer names. A deactivation begins with its user, and a commit ends with its record. */
function idOf(change: Change): number | undefined {
  const [first, last] = [change[0].data, change.at(-1)!.data];
  return (
    first.userAssignmentId ??
    first.subjectUserId ??
    last.roleTemplateId ??
    last.dutyId ??
    last.moduleId ??
    last.commitId
  );
}

export function* checkWrites(writes: Write[], replay: Replay): Violations {
  const changesByToken = new Map<string | undefined, Change[]>(writes.map(({ token }) => [token, []]));
  for (const change of changesIn(replay.log)) {
    const changes = changesByToken.get(tokenOf(change));
    if (changes) changes.push(change);
    else yield ['change nobody asked for', `the one that ends at ${change[0].changeEnd}`];
  }

  for (const write of writes) {
    const changes = changesByToken.get(write.token)!;
    const [change] = changes;
    const what = `${write.kind} ${write.token}, in events [${changes.map(([{ changeEnd }]) => changeEnd)}]`;

    if (changes.length > 1) yield ['write applied twice', what];
    if (change && outcomeOf(write) === 'refused') yield ['refused write present', what];
    if (change) yield* checkEffect(write, change, replay, what);
    yield* checkAnswers(write, change, replay, what);
  }
}

function* checkAnswers(write: Write, change: Change | undefined, replay: Replay, what: string): Violations {
  const last = change?.at(-1);
  const givenId = change && idOf(change);
  let isAcknowledged = false;

  for (const { outcome, status, position = NaN, id } of write.attempts) {
    const reflectsChange = !!last && last.sequence <= position;
    const namesAnother = id !== undefined && id !== givenId;
    if (outcome === 'done' && isAcknowledged) {
      if (!reflectsChange || namesAnother) yield ['repeat answered differently', `${what}: id ${id} at ${position}`];
    } else if (outcome === 'done') {
      if (reflectsChange ? namesAnother : !wasAlreadySo(write, id, position, replay)) {
        yield ['acknowledged write lost', `${what}: acknowledged at ${position}`];
      }
      isAcknowledged = reflectsChange;
    } else if (status === 422 || (isAcknowledged && outcome === 'refused' && status !== 503)) {
      yield ['repeat answered differently', `${what}: ${status}`];
    }
  }
}
