import type { Catalog, Duty, Stage, Template } from '../catalog.js';
import { nameKey } from '../names.js';
import { Refusal, type RefusalCode } from '../refusal.js';
import type { Version } from '../version.js';

const NAME_HELD: Record<Stage, RefusalCode> = {
  working: 'nameHeldByWorking',
  committed: 'nameHeldByCommitted',
  deployed: 'nameHeldByDeployed',
};

/** The clashes there would be at a stage if these templates took these versions at once, so that a swap is fine. */
export function nameClashes(catalog: Catalog, stage: Stage, moves: Map<number, Version | null>): Refusal[] {
  const claimed = new Map<string, number>();
  const clashes: Refusal[] = [];
  for (const [id, version] of moves) {
    if (!version) continue;
    const key = nameKey(version.name);
    const holder = catalog.templateNamed(stage, version.name);
    const otherId = holder && !moves.has(holder.id) ? holder.id : claimed.get(key);
    if (otherId !== undefined) clashes.push(new Refusal(NAME_HELD[stage], [version.name, otherId]));
    claimed.set(key, id);
  }
  return clashes;
}

export function assertNamesFree(catalog: Catalog, stage: Stage, moves: Map<number, Version | null>): void {
  const [first, ...others] = nameClashes(catalog, stage, moves);
  if (first) throw new Refusal(first.code, first.parameters, others);
}

/** Why a version cannot hold a duty, if it cannot. */
export function levelFault(duty: Duty, version: Pick<Version, 'name' | 'requiredUserLevel'>): Refusal | undefined {
  if (duty.requiredUserLevel <= version.requiredUserLevel) return undefined;
  return new Refusal('dutyAboveLevel', [duty.name, duty.requiredUserLevel, version.name, version.requiredUserLevel]);
}

/** The versions that are in force or may yet be: the working one, the deployed one and any committed since. */
export function* liveVersions(catalog: Catalog, templates: Iterable<Template>): Generator<Version> {
  for (const { id, working, deployed, deployedFrom } of templates) {
    const since = Math.max(deployedFrom, catalog.counters.lastDeployedCommitId);
    const committed = catalog.versionsCommittedAfter(id, since).map(({ version }) => version);
    for (const version of [working, deployed, ...committed]) if (version) yield version;
  }
}
