import type { Template, WritableCatalog } from './catalog.js';
import { sourceKey, type EventData, type PlacedEvent } from './events.js';
import { versionIn, type Version } from './version.js';

type TemplateEvent = Extract<PlacedEvent, { data: { roleTemplateId: number } }>;

/** Applies one event. It judges nothing: the event has happened. */
export function evolve(catalog: WritableCatalog, event: PlacedEvent): void {
  const { counters, duties, modules } = catalog;
  counters.position = event.sequence;

  switch (event.type) {
    case 'DutyCreated':
    case 'DutyUpdated': {
      const { dutyId: id, name, description, requiredUserLevel } = event.data;
      counters.nextDutyId = Math.max(counters.nextDutyId, id + 1);
      return duties.save({ id, name, description, requiredUserLevel });
    }
    case 'DutyDeleted':
      return duties.remove(event.data.dutyId);
    case 'ModuleCreated':
    case 'ModuleUpdated': {
      const { moduleId: id, name, description } = event.data;
      counters.nextModuleId = Math.max(counters.nextModuleId, id + 1);
      return modules.save({ id, name, description });
    }
    case 'ModuleDeleted':
      return modules.remove(event.data.moduleId);
    case 'CommitRecorded':
      counters.lastCommitId = event.data.commitId;
      return;
    case 'DeploymentRecorded':
      counters.lastDeployedCommitId = event.data.commitId;
      return;
    case 'BundleImported': {
      const { source, sourceCommitId } = event.data;
      if (source && sourceCommitId !== null) catalog.saveImportedCommit(sourceKey(source), sourceCommitId);
      return;
    }
    default:
      return evolveTemplate(catalog, event);
  }
}

function evolveTemplate(catalog: WritableCatalog, event: TemplateEvent): void {
  const { roleTemplateId: id } = event.data;
  const before = id < catalog.counters.nextTemplateId ? catalog.template(id) : undefined;
  const template = before ? { ...before } : event.type === 'RoleTemplateCreated' && blankTemplate(event.data);
  if (!template) throw new Error(`Event ${event.sequence} is about role template ${id}, which was never created`);

  // A restored backup uses sequences again, so the sequence alone would not do.
  template.revision = `${event.sequence}-${event.id.slice(-8)}`;

  switch (event.type) {
    case 'RoleTemplateCreated':
    case 'RoleTemplateUpdated':
      setWorking(catalog, template, versionIn(event.data), event);
      break;
    case 'RoleTemplateDeleted':
      setWorking(catalog, template, null, event);
      break;
    case 'RoleTemplateCommitted': {
      const { commitId, name, version } = event.data;
      template.committed = version;
      template.committedIn = commitId;
      catalog.saveCommittedVersion({ templateId: id, commitId, key: template.key, name, version });
      break;
    }
    case 'RoleTemplateDeployed':
      template.deployed = event.data.version;
      template.deployedFrom = event.data.commitId;
      break;
    case 'RoleTemplateImported':
      template.key = event.data.key;
      template.scope = 'GLOBAL';
      template.imported = template.working;
  }

  catalog.counters.nextTemplateId = Math.max(catalog.counters.nextTemplateId, id + 1);
  catalog.saveTemplate(template, before);
}

function setWorking(catalog: WritableCatalog, template: Template, version: Version | null, event: PlacedEvent): void {
  if (version) {
    const held = new Set(template.working?.dutyIds);
    for (const dutyId of version.dutyIds) if (!held.has(dutyId)) catalog.duties.noteUse(dutyId, template.id);

    const { moduleId } = version;
    if (moduleId !== null && moduleId !== template.working?.moduleId) catalog.modules.noteUse(moduleId, template.id);
    template.name = version.name;
  }
  template.working = version;
  template.changedBy = event.userId;
  template.changedAt = event.sequence;
}

function blankTemplate({ roleTemplateId: id, key, name, scope }: EventData['RoleTemplateCreated']): Template {
  return {
    id,
    key,
    name,
    scope,
    working: null,
    committed: null,
    deployed: null,
    imported: null,
    committedIn: 0,
    deployedFrom: 0,
    changedBy: 0,
    changedAt: 0,
    revision: '',
  };
}
