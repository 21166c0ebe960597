import { isChanged, type Catalog, type Template } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked } from '../fields.js';
import { assertKnownCommit, knownTemplate } from '../lookups.js';
import { Refusal } from '../refusal.js';
import { sameVersion, type Version } from '../version.js';
import { assertNamesFree, levelFault, nameClashes } from './invariants.js';
import { assertRevision, moveWorkingCopy, type Addressed } from './working-copy.js';

export interface Commit {
  message?: string | null;
  roleTemplateIds?: number[] | null;
  reviewedAt?: number | null;
}

export function commit(catalog: Catalog, command: Commit): CatalogEvent[] {
  const message = checked.message(command.message);
  const { roleTemplateIds } = command;
  const chosen = roleTemplateIds
    ? [...new Set(roleTemplateIds)].sort((a, b) => a - b).map((id) => knownTemplate(catalog, id))
    : catalog.changedTemplates();
  assertUnchangedSince(catalog, chosen, command.reviewedAt ?? catalog.counters.position);

  const changed = chosen.filter(isChanged);
  if (changed.length === 0) throw new Refusal('nothingToCommit');
  assertNamesFree(catalog, 'committed', new Map(changed.map(({ id, working }) => [id, working])));

  const commitId = catalog.counters.lastCommitId + 1;
  return [
    ...changed.map(({ id, working, committed }): CatalogEvent => {
      const { name } = (working ?? committed)!;
      return { type: 'RoleTemplateCommitted', data: { roleTemplateId: id, name, commitId, version: working } };
    }),
    { type: 'CommitRecorded', data: { commitId, message, templateCount: changed.length } },
  ];
}

export function deploy(catalog: Catalog, { commitId }: { commitId: number }): CatalogEvent[] {
  assertKnownCommit(catalog, commitId);
  const { lastDeployedCommitId } = catalog.counters;
  if (commitId <= lastDeployedCommitId) return [];

  const moving = catalog.lastCommittedBetween(lastDeployedCommitId, commitId).filter((committed) => {
    // An import deploys its templates at once, so one of them may be ahead of this commit.
    const { deployed, deployedFrom } = knownTemplate(catalog, committed.templateId);
    return committed.commitId > deployedFrom && !sameVersion(deployed, committed.version);
  });
  assertNamesFree(catalog, 'deployed', new Map(moving.map(({ templateId, version }) => [templateId, version])));

  return [
    ...moving.map(({ templateId, name, version }): CatalogEvent => ({
      type: 'RoleTemplateDeployed',
      data: { roleTemplateId: templateId, name, commitId, version },
    })),
    { type: 'DeploymentRecorded', data: { commitId } },
  ];
}

export function discard(catalog: Catalog, command: Addressed): CatalogEvent[] {
  const template = knownTemplate(catalog, command.roleTemplateId);
  assertRevision(template, command);
  assertCanReturn(catalog, template, template.committed);
  return moveWorkingCopy(template, template.committed, 'discard');
}

export function restore(catalog: Catalog, command: Addressed & { commitId: number }): CatalogEvent[] {
  const template = knownTemplate(catalog, command.roleTemplateId);
  assertRevision(template, command);
  assertKnownCommit(catalog, command.commitId);

  const version = catalog.versionAsOf(template.id, command.commitId);
  assertCanReturn(catalog, template, version);
  return moveWorkingCopy(template, version, 'restore');
}

function assertUnchangedSince(catalog: Catalog, templates: Template[], reviewedAt: number): void {
  if (reviewedAt > catalog.counters.position) throw new Refusal('reviewAhead', [reviewedAt, catalog.counters.position]);

  const unreviewed = templates.find(({ changedAt }) => changedAt > reviewedAt);
  if (unreviewed) throw new Refusal('changedSinceReview', [unreviewed.name, unreviewed.id, reviewedAt]);
}

/** Names, duties and modules may have moved on since an old version was the working copy. */
function assertCanReturn(catalog: Catalog, template: Template, version: Version | null): void {
  if (!version) return;

  const clashes = nameClashes(catalog, 'working', new Map([[template.id, version]]));
  if (clashes.length > 0) throw new Refusal('templateNameTaken', [version.name], clashes);

  if (version.moduleId !== null && !catalog.modules.get(version.moduleId)) {
    throw new Refusal('moduleGone', [catalog.modules.latest(version.moduleId).name, version.moduleId]);
  }
  for (const dutyId of version.dutyIds) {
    const duty = catalog.duties.get(dutyId);
    const fault = duty
      ? levelFault(duty, version)
      : new Refusal('dutyGone', [catalog.duties.latest(dutyId).name, dutyId]);
    if (fault) throw fault;
  }
}
