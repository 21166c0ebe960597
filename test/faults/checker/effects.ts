import { isDeepStrictEqual } from 'node:util';
import type { Write, WriteKind } from '../history.js';
import type { Change } from './log.js';
import { versionIn, type Replay, type Version } from './replay.js';

const LAST_EVENT: Record<WriteKind, string> = {
  create: 'RoleTemplateCreated',
  update: 'RoleTemplateUpdated',
  delete: 'RoleTemplateDeleted',
  createDuty: 'DutyCreated',
  addDuty: 'RoleTemplateUpdated',
  removeDuty: 'RoleTemplateUpdated',
  commit: 'CommitRecorded',
  deploy: 'DeploymentRecorded',
};

/** Whether the change does what was asked and no more. One that was decided on stale state would undo another. */
export function doesWhatWasAsked(write: Write, change: Change, replay: Replay): boolean {
  const { type, data, sequence } = change.at(-1)!;
  if (type !== LAST_EVENT[write.kind]) return false;

  const holds = (stage: 'working' | 'committed', position: number) =>
    change
      .slice(0, -1)
      .every(({ data }) =>
        isDeepStrictEqual(versionIn(data.version), replay.versionAt(data.roleTemplateId, stage, position)),
      );

  switch (write.kind) {
    case 'create':
    case 'createDuty':
      return data.name === write.name;
    case 'commit':
      return holds('working', sequence);
    case 'deploy': {
      const commit = replay.log.find(({ type, data }) => type === 'CommitRecorded' && data.commitId === write.commitId);
      return data.commitId === write.commitId && holds('committed', commit?.sequence ?? 0);
    }
    default: {
      const before = replay.versionAt(data.roleTemplateId, 'working', sequence - 1);
      const after = replay.versionAt(data.roleTemplateId, 'working', sequence);
      return data.roleTemplateId === write.roleTemplateId && !!before && isDeepStrictEqual(after, edit(before, write));
    }
  }
}

function edit(before: Version, { kind, token, name, dutyId }: Write): Version | null {
  const otherDuties = before.dutyIds.filter((id) => id !== dutyId);
  if (kind === 'addDuty') return { ...before, dutyIds: [...otherDuties, dutyId!].sort((a, b) => a - b) };
  if (kind === 'removeDuty') return { ...before, dutyIds: otherDuties };
  return kind === 'delete' ? null : { ...before, name: name ?? before.name, description: token };
}

/** Such a write succeeds without an event. */
export function wasAlreadySo({ kind, roleTemplateId, dutyId, commitId }: Write, position: number, replay: Replay) {
  if (kind === 'deploy') return replay.deployedCommitAt(position) >= commitId!;
  return kind === 'addDuty' && !!replay.versionAt(roleTemplateId!, 'working', position)?.dutyIds.includes(dutyId!);
}
