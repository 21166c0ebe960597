import { StageAfter, TemplateType, type DutyVersion, type Move, type Version } from '#catalog';
import type { StoredCatalog } from '../../stored-catalog.js';

const ITEMS_PER_STEP = 100;

/** What roles grant, as deployed or once some moves are. */
export class Granting {
  private readonly stage: StageAfter;
  private readonly roles = new Map<number, Version | null>();

  constructor(
    private readonly catalog: StoredCatalog,
    moves: Move[],
  ) {
    this.stage = new StageAfter(catalog, 'deployed', moves);
  }

  /** The role's half of "in force", which `in-force.ts` can ask only of what is deployed already. */
  dutiesOf(roleIds: number[], userLevel: number): Set<number> {
    const roles = roleIds.flatMap((id) => this.role(id) ?? []);
    const inForce = roles.filter((role) => role.type === TemplateType.Company && userLevel >= role.requiredUserLevel);
    return this.setOf(inForce.map(({ dutyIds }) => dutyIds));
  }

  permissionsOf(dutyIds: Iterable<number>): Set<string> {
    return this.setOf([...dutyIds].map((id) => this.duty(id)?.permissions ?? []));
  }

  dutyName(id: number): string {
    return this.duty(id)?.name ?? '';
  }

  /** A dry run with conflicts may leave a role with a duty that is gone. */
  private duty(id: number): DutyVersion | null {
    return this.stage.versionOf({ type: 'duty', id });
  }

  private role(id: number): Version | null {
    if (!this.roles.has(id)) this.roles.set(id, this.stage.versionOf({ type: 'roleTemplate', id }));
    return this.roles.get(id)!;
  }

  private setOf<Item>(lists: Item[][]): Set<Item> {
    const all = new Set<Item>();
    for (const list of lists) {
      this.catalog.sql.meter.spend(list.length / ITEMS_PER_STEP);
      for (const item of list) all.add(item);
    }
    return all;
  }
}
