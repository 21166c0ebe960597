import { isDeepStrictEqual } from 'node:util';
import type { LogEvent } from '../evidence.js';

export const STAGES = ['working', 'committed', 'deployed'] as const;

export type Stage = (typeof STAGES)[number];

export interface Version {
  name: string;
  description: string | null;
  dutyIds: number[];
}

export const versionIn = (source: Version | null): Version | null =>
  source && { name: source.name, description: source.description, dutyIds: source.dutyIds };

/** The version that an event gives a template, if it gives one. */
export function stepOf({ type, data }: LogEvent): { stage: Stage; version: Version | null } | undefined {
  switch (type) {
    case 'RoleTemplateCreated':
    case 'RoleTemplateUpdated':
      return { stage: 'working', version: versionIn(data) };
    case 'RoleTemplateDeleted':
      return { stage: 'working', version: null };
    case 'RoleTemplateCommitted':
      return { stage: 'committed', version: versionIn(data.version) };
    case 'RoleTemplateDeployed':
      return { stage: 'deployed', version: versionIn(data.version) };
  }
}

/** One company's state at any position, worked out from its events alone. */
export class Replay {
  private readonly eventsByTemplate = new Map<number, LogEvent[]>();

  constructor(readonly log: LogEvent[]) {
    for (const event of log.filter(stepOf)) {
      const { roleTemplateId } = event.data;
      this.eventsByTemplate.set(roleTemplateId, [...(this.eventsByTemplate.get(roleTemplateId) ?? []), event]);
    }
  }

  /** `null` once deleted, and `undefined` before the first version. */
  versionAt(roleTemplateId: number, stage: Stage, position: number): Version | null | undefined {
    const events = this.eventsByTemplate.get(roleTemplateId) ?? [];
    const last = events.findLast((event) => event.sequence <= position && stepOf(event)!.stage === stage);
    return last && stepOf(last)!.version;
  }

  deployedCommitAt(position: number): number {
    const last = this.log.findLast(({ type, sequence }) => sequence <= position && type === 'DeploymentRecorded');
    return last?.data.commitId ?? 0;
  }

  /** What a read model must hold at the end. */
  rows(): Record<string, unknown> {
    const rows: Record<string, unknown> = {};
    for (const id of this.eventsByTemplate.keys()) {
      const [working, committed, deployed] = STAGES.map((stage) => this.versionAt(id, stage, Infinity) ?? null);
      rows[`versions ${id}`] = [working, committed, deployed];
      if (!working) continue;
      rows[`template ${id}`] = {
        name: working.name,
        description: working.description,
        isChanged: !isDeepStrictEqual(working, committed),
        isPendingDeployment: !isDeepStrictEqual(committed, deployed),
      };
    }
    for (const { type, data } of this.log) {
      if (type === 'DutyCreated') rows[`duty ${data.dutyId}`] = data.name;
      if (type === 'CommitRecorded') rows[`commit ${data.commitId}`] = data.message;
    }
    return rows;
  }
}
