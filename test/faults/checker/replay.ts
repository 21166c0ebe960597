import { isDeepStrictEqual } from 'node:util';
import type { LogEvent } from '../evidence.js';
import { Access } from './access.js';
import { STAGES, stepOf, type Stage, type Step, type Version } from './versions.js';

/** One company's state at any position, worked out from its events alone. */
export class Replay {
  readonly objects: string[];
  readonly access: Access;
  private readonly stepsByObject = new Map<string, (Step & { sequence: number })[]>();

  /** For each event, the latest time that the log bears up to there. */
  private readonly latestTimes: number[] = [];

  constructor(readonly log: LogEvent[]) {
    for (const event of log) {
      this.latestTimes.push(Math.max(this.latestTimes.at(-1) ?? 0, Date.parse(event.time)));
      const step = stepOf(event);
      if (!step) continue;
      const earlier = this.stepsByObject.get(step.object) ?? [];
      this.stepsByObject.set(step.object, [...earlier, { ...step, sequence: event.sequence }]);
    }
    this.objects = [...this.stepsByObject.keys()];
    this.access = new Access(log, (object, position) => this.versionAt(object, 'deployed', position));
  }

  /** `null` before the first version, and once deleted. */
  versionAt(object: string, stage: Stage, position: number): Version | null {
    const steps = this.stepsByObject.get(object);
    return steps?.findLast((step) => step.sequence <= position && step.stage === stage)?.version ?? null;
  }

  /** The service's time at an event is no earlier than the one that it bears, and no later than this. */
  latestTimeAt(position: number): number {
    return this.latestTimes[position - 1] + 1;
  }

  /** 0 if there is no such commit. */
  positionOfCommit(commitId: number): number {
    return this.log.find(({ type, data }) => type === 'CommitRecorded' && data.commitId === commitId)?.sequence ?? 0;
  }

  deployedCommitAt(position: number): number {
    const last = this.log.findLast(({ type, sequence }) => sequence <= position && type === 'DeploymentRecorded');
    return last?.data.commitId ?? 0;
  }

  /** What a read model must hold at the end. */
  rows(time: number): Record<string, unknown> {
    const rows: Record<string, unknown> = this.access.rows(time);
    for (const object of this.objects) {
      const [working, committed, deployed] = STAGES.map((stage) => this.versionAt(object, stage, Infinity));
      rows[`versions of ${object}`] = [working, committed, deployed];
      if (!working) continue;
      rows[object] = {
        name: working.name,
        description: working.description,
        isChanged: !isDeepStrictEqual(working, committed),
        isPendingDeployment: !isDeepStrictEqual(committed, deployed),
      };
    }
    for (const { type, data } of this.log)
      if (type === 'CommitRecorded') rows[`commit ${data.commitId}`] = data.message;
    return rows;
  }
}
