import { isDeepStrictEqual } from 'node:util';

const same = (a, b) => isDeepStrictEqual(a ?? null, b ?? null);

export function hasClash(versions) {
  const names = [...versions.values()].map(({ name }) => name.toLowerCase());
  return new Set(names).size < names.length;
}

export const differingIds = (a, b) =>
  [...new Set([...a.keys(), ...b.keys()])].filter((id) => !same(a.get(id), b.get(id))).sort((x, y) => x - y);

/**
 * A company without imports, as naively as it can be told: whole snapshots, and every rule checked on the whole.
 * Each method tells whether the service must accept the step.
 */
export class Model {
  working = new Map();
  /** The committed versions as of each commit, from "commit 0". */
  commits = [new Map()];
  deployedCommit = 0;
  dutyLevels = new Map();
  /** The duties' committed levels as of each commit. */
  committedLevels = [new Map()];
  nextId = 100000;

  get committed() {
    return this.commits.at(-1);
  }

  get deployed() {
    return this.commits[this.deployedCommit];
  }

  create(fields) {
    const version = { description: null, type: 1, moduleId: null, dutyIds: [], ...fields };
    return this.setWorking(this.nextId, version) && Boolean(this.nextId++);
  }

  edit(id, change) {
    return this.working.has(id) && this.setWorking(id, change(this.working.get(id)));
  }

  restore(id, commitId) {
    return id < this.nextId && commitId < this.commits.length && this.setWorking(id, this.commits[commitId].get(id));
  }

  /** Without an id, everything. A template takes along the duties that would not do as they are committed. */
  commit(id?: number) {
    const next = id ? put(new Map(this.committed), id, this.working.get(id)) : new Map(this.working);
    const levels = new Map(id ? this.committedLevels.at(-1) : this.dutyLevels);
    const version = next.get(id);
    for (const dutyId of version?.dutyIds ?? []) {
      if (!fits({ ...version, dutyIds: [dutyId] }, levels)) levels.set(dutyId, this.dutyLevels.get(dutyId));
    }

    const differing = [...differingIds(next, this.committed), ...differingIds(levels, this.committedLevels.at(-1))];
    if (id >= this.nextId || hasClash(next) || differing.length === 0) return false;
    this.committedLevels.push(levels);
    return Boolean(this.commits.push(next));
  }

  deploy(commitId) {
    if (commitId >= this.commits.length) return false;
    this.deployedCommit = Math.max(this.deployedCommit, commitId);
    return true;
  }

  /** A level of `undefined` deletes the duty. */
  setDuty(dutyId, level) {
    const levels = put(new Map(this.dutyLevels), dutyId, level);
    const stages = level ? [this.working] : [this.working, ...this.commits.slice(this.deployedCommit)];
    const holders = stages.flatMap((versions) => [...versions.values()]).filter((one) => one.dutyIds.includes(dutyId));
    if (!this.dutyLevels.has(dutyId) || holders.some((holder) => !(level <= holder.requiredUserLevel))) return false;
    return Boolean((this.dutyLevels = levels));
  }

  private setWorking(id, version) {
    const next = put(new Map(this.working), id, version);
    if (hasClash(next) || (version && !fits(version, this.dutyLevels))) return false;
    return Boolean((this.working = next));
  }
}

export const fits = ({ dutyIds, requiredUserLevel }, levels) =>
  dutyIds.every((id) => levels.get(id) <= requiredUserLevel);

function put(map, key, value) {
  if (value) map.set(key, value);
  else map.delete(key);
  return map;
}
