import type { Catalog, Template } from '../../catalog.js';
import { sourceKey, type CatalogEvent, type EventData } from '../../events.js';
import { Refusal } from '../../refusal.js';
import { nameClashes } from '../invariants.js';
import { moveWorkingCopy } from '../working-copy.js';
import { changeKind, sameVersion, type Version } from '../../version.js';
import type { Bundle } from './bundle.js';
import { bundleEntries } from './entries.js';
import { matchEntries, type Match } from './matching.js';
import { References } from './references.js';

export interface ImportBundle {
  bundle: Bundle;
  force?: boolean | null;
  /** Supplies a key for each new template that the bundle gives none. */
  newKey: () => string;
}

export interface ImportPlan {
  events: CatalogEvent[];
  /** What stops the import. */
  conflicts: Refusal[];
  /** What would have stopped it, but for `force`. */
  overridden: Refusal[];
}

/** One entry, in the target's terms. */
interface Step {
  id: number;
  key: string;
  name: string;
  version: Version | null;
  template: Template | undefined;
}

export function acceptedEvents({ events, conflicts }: ImportPlan): CatalogEvent[] {
  if (conflicts.length > 0) throw new Refusal('importConflicts', [conflicts.length], conflicts);
  return events;
}

export function planImport(catalog: Catalog, { bundle, force, newKey }: ImportBundle): ImportPlan {
  const entries = bundleEntries(bundle);
  const references = new References(catalog, entries);
  const forceable = olderThanLast(catalog, bundle);
  const steps: Step[] = [];
  let nextId = catalog.counters.nextTemplateId;

  for (const match of matchEntries(catalog, entries.templates)) {
    const { entry, template } = match;
    const version = entry.content && references.resolve(entry.content);
    if (!template && !version) continue;

    forceable.push(...overwritesLocalWork(match, version));
    const key = entry.key ?? template?.key ?? newKey();
    steps.push({ id: template?.id ?? nextId++, key, name: entry.name, version, template });
  }

  const due = steps.filter((step) => !isInPlace(step));
  const broken = [...references.faults, ...firstNameClashes(catalog, due)];
  return {
    events: importEvents(catalog, bundle, references.events, due),
    conflicts: force ? broken : [...forceable, ...broken],
    overridden: force ? forceable : [],
  };
}

function olderThanLast(catalog: Catalog, { source, commitId }: Bundle): Refusal[] {
  const last = source ? catalog.lastImportedCommit(sourceKey(source)) : undefined;
  return last !== undefined && commitId && commitId < last ? [new Refusal('bundleOlder', [commitId, last])] : [];
}

function overwritesLocalWork({ template, isLinked }: Match, version: Version | null): Refusal[] {
  if (!template || sameVersion(template.working, version)) return [];
  if (!isLinked) return [new Refusal('targetOwnsName', [template.name, template.id])];

  const isAsImported = template.scope === 'GLOBAL' && sameVersion(template.working, template.imported);
  return isAsImported ? [] : [new Refusal('targetDrifted', [template.name, template.id])];
}

function isInPlace({ template, key, version }: Step): boolean {
  if (template?.scope !== 'GLOBAL' || template.key !== key) return false;
  const { working, committed, deployed, imported } = template;
  return [working, committed, deployed, imported].every((held) => sameVersion(held, version));
}

/** A name that clashes at several stages is one conflict. */
function firstNameClashes(catalog: Catalog, steps: Step[]): Refusal[] {
  const moves = new Map(steps.map(({ id, version }) => [id, version]));
  const clashes = (['deployed', 'committed', 'working'] as const).flatMap((stage) =>
    nameClashes(catalog, stage, moves),
  );
  return [...new Map(clashes.map((clash) => [clash.parameters.join(), clash])).values()];
}

function importEvents(catalog: Catalog, bundle: Bundle, definitions: CatalogEvent[], steps: Step[]): CatalogEvent[] {
  const source = bundle.source ? { logId: bundle.source.logId, company: bundle.source.company } : null;
  const sourceCommitId = bundle.commitId ?? null;
  const isNewCommit =
    source !== null && sourceCommitId !== null && catalog.lastImportedCommit(sourceKey(source)) !== sourceCommitId;
  if (steps.length === 0 && definitions.length === 0 && !isNewCommit) return [];

  const commitId = steps.length > 0 ? catalog.counters.lastCommitId + 1 : null;
  const closing: CatalogEvent = { type: 'BundleImported', data: { source, sourceCommitId, commitId } };
  if (commitId === null) return [...definitions, closing];

  const origin = source && sourceCommitId ? `commit ${sourceCommitId} from ${source.company}` : 'a bundle';
  return [
    ...definitions,
    ...steps.flatMap((step) => stepEvents(step, commitId)),
    { type: 'CommitRecorded', data: { commitId, message: `Import of ${origin}`, templateCount: steps.length } },
    closing,
  ];
}

function stepEvents(step: Step, commitId: number): CatalogEvent[] {
  const { id: roleTemplateId, key, name, version, template } = step;
  const staged = { roleTemplateId, name, commitId, version };
  const working: CatalogEvent[] = template
    ? moveWorkingCopy(template, version, 'import')
    : [{ type: 'RoleTemplateCreated', data: { roleTemplateId, ...version!, key, scope: 'GLOBAL', reason: 'import' } }];

  return [
    ...working,
    { type: 'RoleTemplateImported', data: { roleTemplateId, name, key, kind: importKind(step) } },
    { type: 'RoleTemplateCommitted', data: staged },
    { type: 'RoleTemplateDeployed', data: staged },
  ];
}

/** What an import replaces, as a reviewer should see it: the working copy if that differs, else what was in force. */
export function replacedByImport(
  before: Pick<Template, 'working' | 'deployed'>,
  version: Version | null,
): Version | null {
  return sameVersion(before.working, version) ? before.deployed : before.working;
}

function importKind({ template, version }: Step): EventData['RoleTemplateImported']['kind'] {
  const isAdopted = version && template && sameVersion(template.working, version);
  return isAdopted ? 'adopted' : changeKind(template?.working ?? null, version);
}
