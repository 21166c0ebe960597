import { changeKind, differences, eventsOfType, type CatalogEvent, type Version } from '#catalog';
import type { Change, Difference } from '#contract';
import type { StoredCatalog } from '#read-model';

/** Compares versions for a reviewer, who needs the names behind the ids. */
export class Comparer {
  private readonly names: Record<'duties' | 'modules', Map<number, string>>;

  /** `planned` are events that a dry run has not applied, and that may create duties and modules. */
  constructor(
    private readonly catalog: StoredCatalog,
    planned: CatalogEvent[] = [],
  ) {
    this.names = {
      duties: new Map(eventsOfType(planned, 'DutyCreated').map(({ dutyId, name }) => [dutyId, name])),
      modules: new Map(eventsOfType(planned, 'ModuleCreated').map(({ moduleId, name }) => [moduleId, name])),
    };
  }

  change(roleTemplateId: number, from: Version | null, to: Version | null): Change {
    const name = (to ?? from)?.name ?? this.catalog.template(roleTemplateId)!.name;
    return { roleTemplateId, name, kind: changeKind(from, to), differences: this.differences(from, to) };
  }

  differences(from: Version | null, to: Version | null): Difference[] {
    return differences(from, to).map((difference) => {
      if (difference.field !== 'dutyIds' && difference.field !== 'moduleId') return difference;
      const list = difference.field === 'dutyIds' ? 'duties' : 'modules';
      const namesOf = (ids: unknown): string[] => ([ids ?? []].flat() as number[]).map((id) => this.nameOf(list, id));
      return { ...difference, fromNames: namesOf(difference.from), toNames: namesOf(difference.to) };
    });
  }

  private nameOf(list: 'duties' | 'modules', id: number): string {
    const names = this.names[list];
    if (!names.has(id)) names.set(id, this.catalog[list].latest(id).name);
    return names.get(id)!;
  }
}
