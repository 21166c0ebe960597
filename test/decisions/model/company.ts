import { Holdings } from '../../../docs/examples/holdings.js';
import type { Api } from '../../support/api.js';
import { Stages } from './stages.js';
import type { Assignment, Path, State, User } from './state.js';
import { iso } from './zone.js';

export const endOf = (to: number) => (to === Infinity ? null : iso(to));

/** One company: the model of it, now and in the past, and the way to the real one. */
export class Company implements State {
  api!: Api;
  readonly stages = new Stages();
  readonly deployed = this.stages.deployed;
  readonly users: User[] = [];
  readonly assignments: Assignment[] = [];
  /** The server's id for each key. */
  readonly ids: Record<string, number> = {};

  /** The grants that the server listed last at each moment, without `asOf`. */
  readonly witnessed = new Map<number, object[]>();
  readonly consumer = new Holdings();
  eventCount = 0;
  private readonly past: { time: number; state: State }[] = [];

  constructor(readonly name: string) {}

  remember(time: number) {
    const { deployed, users, assignments } = this;
    this.past.push({ time, state: structuredClone({ deployed, users, assignments }) });
  }

  stateAt(time: number): State {
    return this.past.findLast((one) => one.time <= time)?.state ?? { deployed: {}, users: [], assignments: [] };
  }

  /** Every instant at which an assignment was ever to start or end. */
  get boundaries() {
    const all = this.past.flatMap(({ state }) => state.assignments.flatMap(({ from, to }) => [from, to]));
    return [...new Set(all)].filter(Number.isFinite);
  }

  /** As the API shows it. */
  grant({ user: { userId, username }, role, duty, permission, to }: Path, { deployed }: State = this) {
    return {
      user: { userId, username },
      role: { roleId: this.ids[role], name: deployed[role]!.name },
      duty: { dutyId: this.ids[duty], name: deployed[duty]!.name },
      permission,
      validTo: endOf(to),
    };
  }
}
