import type { CommittedVersion, Duty, Module } from '../../catalog.js';
import type { BundleSource } from '../../events.js';
import { BUNDLE_FORMAT_VERSION, byName, type Bundle, type BundleTemplate } from './bundle.js';

/** A company as it stood at one commit. */
export interface CommitSnapshot {
  source: BundleSource;
  commitId: number;
  versions: CommittedVersion[];
  duty: (id: number) => Duty;
  module: (id: number) => Module;
}

export function exportBundle(snapshot: CommitSnapshot): Bundle {
  const live = snapshot.versions.flatMap(({ version }) => version ?? []);
  const duties = lookUp(
    live.flatMap(({ dutyIds }) => dutyIds),
    snapshot.duty,
  );
  const modules = lookUp(
    live.flatMap(({ moduleId }) => moduleId ?? []),
    snapshot.module,
  );

  const entry = ({ key, name, version }: CommittedVersion): BundleTemplate => {
    if (!version) return { key, name, deleted: true };
    const { description, type, requiredUserLevel, moduleId, dutyIds } = version;
    const module = moduleId === null ? null : modules.get(moduleId)!.name;
    const dutyNames = dutyIds.map((id) => duties.get(id)!.name).sort();
    return { key, name, description, type, requiredUserLevel, module, duties: dutyNames };
  };

  return {
    formatVersion: BUNDLE_FORMAT_VERSION,
    source: snapshot.source,
    commitId: snapshot.commitId,
    modules: [...modules.values()].map(({ name, description }) => ({ name, description })).sort(byName),
    duties: [...duties.values()]
      .map(({ name, description, requiredUserLevel }) => ({ name, description, requiredUserLevel }))
      .sort(byName),
    roleTemplates: snapshot.versions.map(entry).sort(byName),
  };
}

function lookUp<T>(ids: number[], find: (id: number) => T): Map<number, T> {
  return new Map([...new Set(ids)].map((id) => [id, find(id)]));
}
