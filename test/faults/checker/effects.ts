import { isDeepStrictEqual } from 'node:util';
import { isAboutAccess, type AccessKind, type Write, type WriteKind } from '../history.js';
import { checkAccessEffect, wasAccessAlreadySo } from './access-effects.js';
import { checkLoad } from './loads.js';
import type { Change } from './log.js';
import type { Replay } from './replay.js';
import { dueSteps, overwritesLaterWork } from './repository.js';
import { referencesOf, stepOf, stepsIn, typeOf, versionIn, type Step, type Version } from './versions.js';
import type { Violations } from './violation.js';

const DEFAULT_LEVEL = 200;

const LAST_EVENT: Record<Exclude<WriteKind, AccessKind | 'load'>, string> = {
  create: 'RoleTemplateCreated',
  update: 'RoleTemplateUpdated',
  delete: 'RoleTemplateDeleted',
  createDuty: 'DutyCreated',
  updateDuty: 'DutyUpdated',
  deleteDuty: 'DutyDeleted',
  createModule: 'ModuleCreated',
  addDuty: 'RoleTemplateUpdated',
  removeDuty: 'RoleTemplateUpdated',
  commit: 'CommitRecorded',
  revert: 'CommitRecorded',
  deploy: 'DeploymentRecorded',
};

/** A change must do all that was asked and no more. One that was decided on stale state would undo another. */
export function* checkEffect(write: Write, change: Change, replay: Replay, what: string): Violations {
  if (isAboutAccess(write.kind)) return yield* checkAccessEffect(write, change, replay, what);
  if (write.kind === 'load') return yield* checkLoad(write, change, what);
  const { type, data } = change.at(-1)!;
  const position = change[0].sequence - 1;
  const steps = stepsIn(change);

  // Such as an …Imported, LineageRecorded or TombstoneRecorded: only an import writes those.
  for (const stray of change.slice(0, -1).filter((event) => !stepOf(event) || event.type === 'TombstoneRecorded')) {
    yield ['write misapplied', `${what}: with a ${stray.type}`];
  }

  if (type !== LAST_EVENT[write.kind]) {
    yield ['write misapplied', what];
  } else if (write.kind === 'commit' || write.kind === 'revert' || write.kind === 'deploy') {
    const commitId = write.kind === 'deploy' ? data.commitId : data.revertedCommitId;
    if (commitId !== write.commitId) yield ['write misapplied', `${what}: of commit ${commitId}`];
    if (write.kind === 'revert' && overwritesLaterWork(write.commitId!, position, replay)) {
      yield ['write misapplied', `${what}: over later work`];
    }
    const due = dueSteps(write, position, replay);
    for (const step of without(steps, due)) yield ['write misapplied', `${what}: with ${step}`];
    for (const step of without(due, steps)) yield ['change not whole', `${what}: without ${step}`];
  } else if (
    steps.length > 1 ||
    !isEditAsked(write, steps[0], replay.versionAt(steps[0].object, 'working', position))
  ) {
    yield ['write misapplied', what];
  } else if (write.kind === 'deleteDuty' && isHeldByDeployed(steps[0].object, position, replay)) {
    yield ['write misapplied', `${what}: while a deployed template holds it`];
  }
}

const isHeldByDeployed = (duty: string, position: number, replay: Replay): boolean =>
  replay.objects.some((holder) => referencesOf(replay.versionAt(holder, 'deployed', position)).includes(duty));

function without(steps: Step[], others: Step[]): string[] {
  const known = new Set(others.map((step) => JSON.stringify(step)));
  return steps.map((step) => JSON.stringify(step)).filter((step) => !known.has(step));
}

function isEditAsked(write: Write, { object, version }: Step, before: Version | null): boolean {
  const { kind, name, token, requiredUserLevel = DEFAULT_LEVEL, roleTemplateId, dutyId, moduleId = null } = write;
  if (kind.startsWith('create')) {
    const asked = { name: name!, description: token, requiredUserLevel, moduleId, dutyIds: dutyId ? [dutyId] : [] };
    return isDeepStrictEqual(version, versionIn(typeOf(object), { ...asked, permissions: write.permissions }));
  }
  const addressed = kind === 'updateDuty' || kind === 'deleteDuty' ? `duty ${dutyId}` : `template ${roleTemplateId}`;
  return object === addressed && !!before && isDeepStrictEqual(version, edit(before, write));
}

function edit(before: Version, write: Write): Version | null {
  const { kind, token, dutyId, name = before.name, requiredUserLevel = before.requiredUserLevel } = write;
  const otherDuties = before.dutyIds?.filter((id) => id !== dutyId) ?? [];
  if (kind === 'addDuty') return { ...before, dutyIds: [...otherDuties, dutyId!].sort((a, b) => a - b) };
  if (kind === 'removeDuty') return { ...before, dutyIds: otherDuties };
  if (kind.startsWith('delete')) return null;
  const { permissions = before.permissions } = write;
  const edited = { ...before, name, description: token, requiredUserLevel, permissions };
  return versionIn(kind === 'updateDuty' ? 'duty' : 'template', edited);
}

/** Such a write succeeds without an event. */
export function wasAlreadySo(write: Write, id: number | undefined, position: number, replay: Replay) {
  const { kind, roleTemplateId, dutyId, commitId } = write;
  if (isAboutAccess(kind)) return wasAccessAlreadySo(write, id, position, replay.access);
  if (kind === 'deploy') return replay.deployedCommitAt(position) >= commitId!;
  const template = replay.versionAt(`template ${roleTemplateId}`, 'working', position);
  return kind === 'addDuty' && !!template?.dutyIds!.includes(dutyId!);
}
