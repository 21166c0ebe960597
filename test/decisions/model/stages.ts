// The model of the repository. It is told whether a command was accepted, and works out what that moved.

/** A role has a type and duties, and a duty has permissions. */
export interface Version {
  name: string;
  requiredUserLevel: number;
  type?: number;
  duties?: string[];
  permissions?: string[];
}

/** By a key such as `role3`, which is the same in both companies. A deletion is null. */
export type Versions = Record<string, Version | null>;

export const STAGES = ['working', 'committed', 'deployed'] as const;
export type Stage = (typeof STAGES)[number];

export const kindOf = (key: string) => (key.startsWith('role') ? 'role' : 'duty');

export const keysIn = (versions: Versions, kind: 'role' | 'duty') =>
  Object.keys(versions).filter((key) => versions[key] && kindOf(key) === kind);

export const differing = (a: Versions, b: Versions) =>
  Object.keys({ ...a, ...b }).filter((key) => JSON.stringify(a[key] ?? null) !== JSON.stringify(b[key] ?? null));

export class Stages {
  readonly working: Versions = {};
  readonly committed: Versions = {};
  readonly deployed: Versions = {};
  /** All that was committed as of each commit, by its id. */
  readonly commits: Versions[] = [{}];
  /** What is deployed never goes back to an earlier commit. */
  private readonly deployedAsOf: Record<string, number> = {};

  get lastCommitId() {
    return this.commits.length - 1;
  }

  /** A role takes along each duty that is not committed, or is committed at too high a level. */
  commit(named?: string[]) {
    const changed = differing(this.working, this.committed).filter((key) => named?.includes(key) ?? true);
    const along = changed.flatMap((key) => {
      const { duties = [], requiredUserLevel = 0 } = this.working[key] ?? {};
      return duties.filter((duty) => (this.committed[duty]?.requiredUserLevel ?? Infinity) > requiredUserLevel);
    });
    for (const key of [...changed, ...along]) this.committed[key] = this.working[key];
    this.commits.push({ ...this.committed });
  }

  revert(commitId: number) {
    const before = this.commits[commitId - 1];
    for (const key of differing(before, this.commits[commitId])) {
      this.working[key] = this.committed[key] = before[key] ?? null;
    }
    this.commits.push({ ...this.committed });
  }

  deploy(commitId: number, versions = this.commits[commitId]) {
    for (const key of Object.keys(versions)) {
      if (commitId < (this.deployedAsOf[key] ?? 0)) continue;
      this.deployed[key] = versions[key];
      this.deployedAsOf[key] = commitId;
    }
  }

  import(versions: Versions, upTo: Stage, isNewCommit: boolean) {
    Object.assign(this.working, versions);
    if (upTo !== 'working') Object.assign(this.committed, versions);
    if (isNewCommit) this.commits.push({ ...this.committed });
    if (upTo === 'deployed') this.deploy(this.lastCommitId, versions);
  }
}
