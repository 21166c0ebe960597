import { nameKey, type AccessCatalog, type Assignment, type CatalogEvent, type People } from '../core.js';
import type { PlacedEvent, User, WritablePeople } from '../core.js';
import { evolveAssignment, evolveUser, type WithPeople } from '../evolve/people.js';

/**
 * The people as they would be once a plan's events are applied, so that each row is judged on those before it.
 * It keeps what they change in memory, and passes only questions on to the stored catalog.
 */
export class PeopleAfter {
  readonly events: CatalogEvent[] = [];
  readonly catalog: AccessCatalog & WithPeople;
  private readonly time: string;

  constructor(stored: AccessCatalog, now: string) {
    this.time = stored.people.companyTime(now);
    this.catalog = {
      company: stored.company,
      counters: { ...stored.counters },
      people: plannedPeople(stored.people, now, this.time),
      object: (type, id) => stored.object(type, id),
      holderIds: (definition, holderType) => stored.holderIds(definition, holderType),
      deployedConflicts: (dutyIds) => stored.deployedConflicts(dutyIds),
    };
  }

  /** Takes what `createUser`, `updateUser` and `assign` give. */
  apply(events: CatalogEvent[]): void {
    for (const event of events) {
      const placed = { ...event, time: this.time, sequence: 0 } as PlacedEvent;
      if (placed.type === 'UserCreated' || placed.type === 'UserUpdated') evolveUser(this.catalog, placed);
      else if (placed.type === 'AssignmentCreated' || placed.type === 'AssignmentEnded')
        evolveAssignment(this.catalog, placed);
      else throw new Error(`A plan cannot apply ${placed.type}`);
      this.events.push(event);
    }
  }
}

function plannedPeople(stored: People, now: string, time: string): WritablePeople {
  const [byId, byName] = [new Map<number, User>(), new Map<string, User>()];
  const added = new Map<number, Assignment[]>();
  const ended = new Set<number>();
  // One user's rows are judged together, so the last read is all that is worth keeping.
  let last: { userId: number; open: Assignment[]; expired: Assignment[] } | undefined;
  const storedOf = (userId: number): NonNullable<typeof last> => {
    if (last?.userId === userId) return last;
    last = { userId, open: stored.openAssignmentsOf(userId, now), expired: stored.expiredAssignmentsOf(userId, now) };
    return last;
  };

  return {
    user: (id) => byId.get(id) ?? stored.user(id),
    userNamed: (username) => byName.get(nameKey(username)) ?? stored.userNamed(username),
    assignment: (id) => stored.assignment(id),
    companyTime: () => time,
    openAssignmentsOf: (userId) => storedOf(userId).open.concat(added.get(userId) ?? []),
    expiredAssignmentsOf: (userId) => storedOf(userId).expired.filter(({ id }) => !ended.has(id)),
    exceptionReason: (id, exception) => stored.exceptionReason(id, exception, now),
    isAuthor: (userId) => stored.isAuthor(userId),
    saveUser: (user) => {
      byId.set(user.id, user);
      byName.set(nameKey(user.username), user);
    },
    saveAssignment: (one) => {
      if (one.wasEnded) ended.add(one.id);
      else added.set(one.userId, [...(added.get(one.userId) ?? []), one]);
    },
    saveException: () => {
      throw new Error('A spreadsheet cannot give a reason for an exception');
    },
  };
}
