import type { Assignment, User, WritablePeople } from '../access/people.js';
import type { Catalog } from '../catalog.js';
import type { CatalogEvent, PlacedEvent } from '../events.js';
import { evolveAssignment, evolveUser, type WithPeople } from '../evolve/people.js';
import { nameKey } from '../names.js';

/** A catalog as it would be after some users are saved and assignments added, so that each row is judged on those before it. */
export class PeopleAfter {
  readonly events: CatalogEvent[] = [];
  readonly catalog: Catalog & WithPeople;
  private readonly time: string;

  constructor(stored: Catalog, now: string) {
    const { people } = stored;
    const [byId, byName] = [new Map<number, User>(), new Map<string, User>()];
    const added = new Map<number, Assignment[]>();
    const ended = new Set<number>();
    // One user's rows are judged together, so the last read is all that is worth keeping.
    let last: { userId: number; open: Assignment[]; expired: Assignment[] } | undefined;
    const storedOf = (userId: number): NonNullable<typeof last> =>
      last?.userId === userId
        ? last
        : (last = {
            userId,
            open: people.openAssignmentsOf(userId, now),
            expired: people.expiredAssignmentsOf(userId, now),
          });
    this.time = people.companyTime(now);

    const differing: Partial<WritablePeople> = {
      user: (id) => byId.get(id) ?? people.user(id),
      userNamed: (username) => byName.get(nameKey(username)) ?? people.userNamed(username),
      companyTime: () => this.time,
      openAssignmentsOf: (userId) => storedOf(userId).open.concat(added.get(userId) ?? []),
      expiredAssignmentsOf: (userId) => storedOf(userId).expired.filter(({ id }) => !ended.has(id)),
      saveUser: (user) => {
        byId.set(user.id, user);
        byName.set(nameKey(user.username), user);
      },
      saveAssignment: (one) => {
        if (one.wasEnded) ended.add(one.id);
        else added.set(one.userId, [...(added.get(one.userId) ?? []), one]);
      },
    };
    this.catalog = overlaid<Catalog & WithPeople>(stored, {
      counters: { ...stored.counters },
      people: overlaid<WritablePeople>(people, differing),
    });
  }

  /** Takes what `createUser`, `updateUser` and `assign` give. */
  apply(events: CatalogEvent[]): void {
    for (const event of events) {
      const placed = { ...event, time: this.time, sequence: 0 } as PlacedEvent;
      if (placed.type === 'AssignmentCreated' || placed.type === 'AssignmentEnded')
        evolveAssignment(this.catalog, placed);
      else evolveUser(this.catalog, placed as PlacedEvent<'UserCreated' | 'UserUpdated'>);
      this.events.push(event);
    }
  }
}

const overlaid = <Result>(base: object, differing: Partial<Result>): Result =>
  Object.assign(Object.create(base) as object, differing) as Result;
