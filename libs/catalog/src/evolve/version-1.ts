import { DEFINITION_TYPES, GAP, stampOf, type Catalog, type CatalogEvent, type PlacedEvent } from '../core.js';
import { commitEvents } from '../repository/commit.js';
import { deployedEvents, pendingAsOf } from '../repository/pending.js';

/**
 * The events that today's rules would have written in place of one of version 1. The stored event stays as it is.
 * Duties and modules had no versions then, so they count as committed and deployed as they stood at each commit.
 */
export function upcast(catalog: Catalog, event: PlacedEvent): PlacedEvent[] {
  return meaningOf(catalog, event).map((meant) => (meant === event ? event : { ...event, ...meant }));
}

function meaningOf(catalog: Catalog, event: PlacedEvent): CatalogEvent[] {
  switch (event.type) {
    case 'DutyCreated':
    case 'ModuleCreated': {
      // Only an import made one as part of a longer change. The event's id is the same on every instance.
      const isImported = event.sequence < event.changeEnd;
      const added = { key: event.id, scope: isImported ? 'GLOBAL' : 'LOCAL', reason: isImported ? 'import' : 'edit' };
      return [{ type: event.type, data: { ...event.data, ...added } } as CatalogEvent];
    }
    case 'DutyUpdated':
    case 'DutyDeleted':
    case 'ModuleUpdated':
    case 'ModuleDeleted':
      return [{ type: event.type, data: { ...event.data, reason: 'edit' } } as CatalogEvent];
    case 'CommitRecorded': {
      const changed = DEFINITION_TYPES.flatMap((type) => catalog.changed(type));
      const changes = changed.map((object) => ({ object, version: object.working }));
      // The event's own count, of templates, goes along and overrides the one made here.
      return commitEvents(catalog, changes, event.data);
    }
    case 'DeploymentRecorded': {
      const { commitId } = event.data;
      return [...deployedEvents(pendingAsOf(catalog, commitId, DEFINITION_TYPES), commitId), event];
    }
    case 'BundleImported':
      return [...endOfImport(catalog, event), event];
    // Version 1 is closed, so no new type of event comes here.
    default:
      return [event];
  }
}

function endOfImport(catalog: Catalog, { data }: PlacedEvent<'BundleImported'>): CatalogEvent[] {
  const { source, sourceCommitId, commitId } = data;
  if (commitId === null) return [];

  const pending = DEFINITION_TYPES.flatMap((type) => catalog.pending(type));
  const due = pending.map((object) => ({ object, name: object.name, version: object.committed }));
  const deployed = deployedEvents(due, commitId);
  if (!source || sourceCommitId === null) return deployed;

  const objectIds = catalog.lastCommittedBetween('roleTemplate', commitId - 1, commitId).map(({ id }) => id);
  const lineage = [`${stampOf(source, sourceCommitId)} ${GAP}`];
  return [...deployed, { type: 'LineageRecorded', data: { objectType: 'roleTemplate', objectIds, commitId, lineage } }];
}
