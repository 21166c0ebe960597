import type { Catalog, Duty, Module } from '../../catalog.js';
import type { CatalogEvent } from '../../events.js';
import { nameKey } from '../../names.js';
import { Refusal } from '../../refusal.js';
import { levelFault } from '../invariants.js';
import { dutySet, type Version } from '../../version.js';
import type { Content, Entries } from './entries.js';

/** Turns a bundle's names of duties and modules into the target's ids, creating those that it lacks. */
export class References {
  readonly events: CatalogEvent[] = [];
  readonly faults: Refusal[] = [];
  private readonly duties = new Map<string, Duty>();
  private readonly modules = new Map<string, Module>();

  constructor(
    private readonly catalog: Catalog,
    entries: Entries,
  ) {
    let moduleId = catalog.counters.nextModuleId;
    for (const entry of entries.modules.filter(({ name }) => !catalog.modules.named(name))) {
      this.modules.set(nameKey(entry.name), { id: moduleId, ...entry });
      this.events.push({ type: 'ModuleCreated', data: { moduleId: moduleId++, ...entry } });
    }

    let dutyId = catalog.counters.nextDutyId;
    for (const entry of entries.duties) {
      const existing = catalog.duties.named(entry.name);
      this.duties.set(nameKey(entry.name), existing ?? { id: dutyId, ...entry });
      if (!existing) {
        this.events.push({ type: 'DutyCreated', data: { dutyId: dutyId++, ...entry } });
      } else if (existing.requiredUserLevel !== entry.requiredUserLevel) {
        const levels = [entry.requiredUserLevel, existing.requiredUserLevel];
        this.faults.push(new Refusal('dutyLevelDiffers', [entry.name, ...levels]));
      }
    }
  }

  resolve({ module, duties, ...fields }: Content): Version {
    const held = duties.flatMap((name) => this.find('duties', name, fields.name) ?? []) as Duty[];
    this.faults.push(...held.flatMap((duty) => levelFault(duty, fields) ?? []));

    const moduleId = module === null ? null : (this.find('modules', module, fields.name)?.id ?? null);
    return { ...fields, moduleId, dutyIds: dutySet(held.map(({ id }) => id)) };
  }

  private find(list: 'duties' | 'modules', name: string, templateName: string): Duty | Module | undefined {
    const found = this[list].get(nameKey(name)) ?? this.catalog[list].named(name);
    if (!found) this.faults.push(new Refusal('bundleLacks', [templateName, name, list]));
    return found;
  }
}
