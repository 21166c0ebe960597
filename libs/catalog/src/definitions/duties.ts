import type { Catalog, Duty } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked } from '../fields.js';
import { existingDuty } from '../lookups.js';
import { Refusal } from '../refusal.js';
import type { Version } from '../version.js';
import { levelFault, liveVersions } from '../repository/invariants.js';
import { changesNothing, withSentFields } from '../sent-fields.js';

export interface DutyFields {
  name?: string | null;
  description?: string | null;
  requiredUserLevel?: number | null;
}

export function createDuty(catalog: Catalog, command: DutyFields): CatalogEvent[] {
  const dutyId = catalog.counters.nextDutyId;
  return [{ type: 'DutyCreated', data: { dutyId, ...validDuty(catalog, dutyId, command) } }];
}

export function updateDuty(catalog: Catalog, command: DutyFields & { dutyId: number }): CatalogEvent[] {
  const duty = existingDuty(catalog, command.dutyId);
  const fields = validDuty(catalog, duty.id, withSentFields(duty, command));
  if (changesNothing(duty, fields)) return [];

  if (fields.requiredUserLevel > duty.requiredUserLevel) {
    for (const holder of holders(catalog, duty.id)) {
      const fault = levelFault({ ...duty, ...fields }, holder);
      if (fault) throw fault;
    }
  }
  return [{ type: 'DutyUpdated', data: { dutyId: duty.id, ...fields } }];
}

export function deleteDuty(catalog: Catalog, { dutyId }: { dutyId: number }): CatalogEvent[] {
  const { name } = existingDuty(catalog, dutyId);
  const [holder] = holders(catalog, dutyId);
  if (holder) throw new Refusal('dutyInUse', [name, holder.name]);
  return [{ type: 'DutyDeleted', data: { dutyId, name } }];
}

function* holders(catalog: Catalog, dutyId: number): Generator<Version> {
  for (const version of liveVersions(catalog, catalog.duties.usedBy(dutyId))) {
    if (version.dutyIds.includes(dutyId)) yield version;
  }
}

function validDuty(catalog: Catalog, id: number, fields: DutyFields): Omit<Duty, 'id'> {
  const name = checked.name(fields.name);
  const holder = catalog.duties.named(name);
  if (holder && holder.id !== id) throw new Refusal('dutyNameTaken', [name]);
  return {
    name,
    description: checked.description(fields.description),
    requiredUserLevel: checked.dutyLevel(fields.requiredUserLevel),
  };
}
