import type { Attempt, Intent, Question } from '../history.js';

/** Few enough that clients often meet on one template. */
const RECENT = 12;

/** What the clients have been told about one company. They share it, as colleagues would. */
export class Acknowledged {
  position = 0;
  readonly positionByInstance: number[] = [];
  readonly templateIds: number[] = [];
  readonly dutyIds: number[] = [];
  readonly moduleIds: number[] = [];
  readonly commitIds: number[] = [];
  readonly heldDuties: { roleTemplateId?: number; dutyId?: number }[] = [];
  readonly users: { userId: number; username: string }[] = [];
  /** As they were when first deployed. */
  readonly roles: { roleTemplateId: number; permissions: string[] }[] = [];
  /** About access that has been granted, and perhaps revoked. */
  readonly questions: Question[] = [];

  constructor(readonly company: string) {}

  /** What a query that is sent now must reflect. */
  demandOf(instance: number, statesPosition: boolean): { mustReflect: number; headers?: Record<string, string> } {
    if (!statesPosition) return { mustReflect: this.positionByInstance[instance] ?? 0 };
    return { mustReflect: this.position, headers: { 'rolebook-min-position': String(this.position) } };
  }

  note({ kind, roleTemplateId, dutyId, username }: Intent, { instance, position = 0, id }: Attempt): void {
    this.position = Math.max(this.position, position);
    this.positionByInstance[instance] = Math.max(this.positionByInstance[instance] ?? 0, position);

    if (kind === 'create') remember(this.templateIds, id!);
    if (kind === 'createDuty') remember(this.dutyIds, id!);
    if (kind === 'createModule') remember(this.moduleIds, id!);
    if (kind === 'commit' || kind === 'revert') remember(this.commitIds, id!);
    if (kind === 'addDuty') remember(this.heldDuties, { roleTemplateId, dutyId });
    if (kind === 'create' && dutyId) remember(this.heldDuties, { roleTemplateId: id, dutyId });
    if (kind === 'createUser') remember(this.users, { userId: id!, username: username! });
  }
}

export function remember<Item>(recent: Item[], item: Item): void {
  if (!recent.includes(item)) recent.push(item);
  if (recent.length > RECENT) recent.shift();
}
