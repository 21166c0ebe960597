import { outcomeOf, type Outcome, type Shipment, type Write } from '../history.js';
import { TOKEN_END } from '../sheet.js';
import { checkEffect, wasAlreadySo } from './effects.js';
import { changesIn, isUnasked, type Change } from './log.js';
import type { Replay } from './replay.js';
import type { Violations } from './violation.js';

/** The token in the change's content, or for a write that has no room for one, its key. */
export function tokenOf(change: Change): string | undefined {
  const { data } = change.at(-1)!;
  const isDutyMoved = data.reason?.startsWith('duty-');
  const privateText = data.private?.comment ?? data.private?.name;
  const described = isDutyMoved ? undefined : data.description?.split(TOKEN_END)[0];
  return data.message ?? privateText ?? described ?? change[0].idempotency?.key;
}

/** The id that an answer names. A deactivation begins with its user, and all else ends with what it is about. */
function idOf(change: Change): number | undefined {
  const [first, last] = [change[0].data, change.at(-1)!.data];
  return (
    (change[0].type.startsWith('User') ? first.subjectUserId : last.userAssignmentId) ??
    last.roleTemplateId ??
    last.dutyId ??
    last.moduleId ??
    last.commitId
  );
}

/** `promotions` are those from this company, which end by deploying their commit here. */
export function* checkWrites(writes: Write[], promotions: Shipment[], replay: Replay): Violations {
  const changesByToken = new Map<string | undefined, Change[]>(writes.map(({ token }) => [token, []]));
  for (const change of changesIn(replay.log)) {
    const changes = changesByToken.get(tokenOf(change));
    if (changes) changes.push(change);
    else if (!isUnasked(change)) yield* checkUntraced(change, promotions, replay);
  }

  for (const write of writes) {
    const changes = changesByToken.get(write.token)!;
    const [change] = changes;
    const what = `${write.kind} ${write.token}, in events [${changes.map(([{ changeEnd }]) => changeEnd)}]`;

    if (changes.length > 1) yield ['write applied twice', what];
    if (change && outcomeOf(write) === 'refused') yield ['refused write present', what];
    if (change && isKeyAlone(change)) {
      yield* checkUnchanged(write, change, replay, what);
    } else {
      if (change) yield* checkEffect(write, change, replay, what);
      yield* checkAnswers(write, change, replay, what);
    }
  }
}

const isKeyAlone = (change: Change): boolean => change.length === 1 && change[0].type === 'RequestChangedNothing';

/** A promotion chooses its own keys. */
function* checkUntraced(change: Change, promotions: Shipment[], replay: Replay): Violations {
  const { type, data, changeEnd } = change.at(-1)!;
  const what = `the one that ends at ${changeEnd}`;
  if (type === 'DeploymentRecorded' && promotions.some(({ commitId }) => commitId === data.commitId)) {
    const write: Write = { kind: 'deploy', commitId: data.commitId, company: '', token: '', attempts: [] };
    yield* checkEffect(write, change, replay, `a promotion's deployment, ${what}`);
  } else if (!isKeyAlone(change) || promotions.length === 0) {
    yield ['change nobody asked for', what];
  }
}

/** Every repeat must be answered as the request was, whatever has happened since. */
function* checkUnchanged(write: Write, [{ sequence }]: Change, replay: Replay, what: string): Violations {
  let isAcknowledged = false;
  for (const { outcome, status, id } of write.attempts) {
    if (outcome === 'done' && !wasAlreadySo(write, id, sequence - 1, replay))
      yield [
        isAcknowledged ? 'repeat answered differently' : 'acknowledged write lost',
        `${what}: it was not so already`,
      ];
    if (isWronglyRefused(outcome, status, isAcknowledged)) yield ['repeat answered differently', `${what}: ${status}`];
    isAcknowledged ||= outcome === 'done';
  }
}

const isWronglyRefused = (outcome: Outcome, status: number | undefined, isAcknowledged: boolean): boolean =>
  status === 422 || (isAcknowledged && outcome === 'refused' && status !== 503);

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
    } else if (isWronglyRefused(outcome, status, isAcknowledged)) {
      yield ['repeat answered differently', `${what}: ${status}`];
    }
  }
}
