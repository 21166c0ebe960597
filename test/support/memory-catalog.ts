import { asObjectEvent, evolve, initialCounters, isChanged, isPendingDeployment, nameKey, perType } from '#catalog';
import { AssignmentStatus, statusAt } from '#catalog';
import type { CommittedVersion, PlacedEvent, Versioned, WritableCatalog } from '#catalog';

const placeOf = ({ commitId, type, id }) => `${String(commitId).padStart(10)} ${type} ${String(id).padStart(10)}`;
const isAbout = (object) => (one) => one.type === object.type && one.id === object.id;

const keyOf = (id, { dutyId, otherAssignmentId, otherDutyId }) =>
  [`${id} ${dutyId}`, `${otherAssignmentId} ${otherDutyId}`].sort().join();

class MemoryPeople {
  readonly authors = new Set<number>();
  private readonly users = new Map();
  private readonly assignments = new Map();
  private readonly exceptions = new Map();

  user = (id) => this.users.get(id);
  userNamed = (username) => [...this.users.values()].find((one) => nameKey(one.username) === nameKey(username));
  assignment = (id) => this.assignments.get(id);
  openAssignmentsOf = (userId, now) =>
    [...this.assignments.values()].filter(
      (one) => one.userId === userId && statusAt(one, now) !== AssignmentStatus.Ended,
    );
  expiredAssignmentsOf = (userId, now) =>
    [...this.assignments.values()].filter(
      (one) => one.userId === userId && !one.wasEnded && statusAt(one, now) === AssignmentStatus.Ended,
    );
  companyTime = (now) => now;
  assignedAmong = (roleIds, now) => roleIds.filter((id) => this.userIdsAssignedTo([id], now).length > 0);
  userIdsAssignedTo = (roleIds, now) =>
    [...this.users.keys()].filter((id) => this.openAssignmentsOf(id, now).some((one) => roleIds.includes(one.roleId)));
  exceptionReason = (id, exception) => this.exceptions.get(keyOf(id, exception));
  saveException = (id, exception, reason) => void this.exceptions.set(keyOf(id, exception), reason);
  isAuthor = (userId) => this.authors.has(userId);
  saveUser = (user) => void this.users.set(user.id, user);
  saveAssignment = (assignment) => void this.assignments.set(assignment.id, assignment);
}

/** The plainest catalog that the rules can run on: every question is a scan. */
export class MemoryCatalog implements WritableCatalog {
  readonly counters = initialCounters();
  readonly people = new MemoryPeople();
  private readonly objects = perType(() => new Map<number, Versioned>());
  private readonly commits = new Map();
  private readonly imports = new Map();
  private readonly touches: { type: string; id: number; sequence: number }[] = [];
  private versions: CommittedVersion[] = [];

  constructor(readonly company = 'DEV') {}

  apply(event: PlacedEvent) {
    evolve(this, event);
    this.people.authors.add(event.userId);
    const about = asObjectEvent(event);
    if (about) this.touches.push({ ...about, sequence: event.sequence });
  }

  all = (type) => [...this.objects[type].values()].sort((a, b) => a.id - b.id);
  object = (type, id) => this.objects[type].get(id);
  keyed = (type, key) => [
    ...this.all(type).filter((one) => one.key === key),
    ...this.all(type).filter((one) => one.formerKeys.includes(key)),
  ];
  named = (type, stage, name) => this.all(type).find((one) => one[stage] && nameKey(one[stage].name) === nameKey(name));
  changed = (type) => this.all(type).filter(isChanged);
  pending = (type) => this.all(type).filter(isPendingDeployment);
  liveIds = (type) => this.all(type).flatMap((one) => ((one.working ?? one.committed ?? one.deployed) ? one.id : []));
  holderIds = (_, type) => this.all(type).map(({ id }) => id);
  deployedConflicts = () =>
    this.all('duty').flatMap(({ id, deployed }) => deployed?.conflictsWith.map((rival) => [id, rival]) ?? []);
  approvedCommitIds = (after, upTo) =>
    [...this.commits.values()].flatMap(({ id, approvals }) =>
      id > after && id <= upTo && approvals.length > 0 ? id : [],
    );
  commit = (id) => this.commits.get(id);
  lastImport = (source, stage) => this.imports.get(`${source} ${stage}`);

  committedAsOf = (object, commitId) =>
    this.versions.filter(isAbout(object)).findLast((one) => one.commitId <= commitId);
  committedAfter = (object, commitId) => this.versions.filter(isAbout(object)).filter((one) => one.commitId > commitId);

  touchedIds(type, after, upTo) {
    const between = this.touches.filter((one) => one.type === type && one.sequence > after && one.sequence <= upTo);
    return [...new Set(between.map(({ id }) => id))].sort((a, b) => a - b);
  }

  lastCommittedBetween(type, after, upTo) {
    return this.all(type)
      .flatMap((object) => this.committedAsOf(object, upTo) ?? [])
      .filter(({ commitId }) => commitId > after);
  }

  lastCommittedFrom(place, upTo, limit) {
    return this.versions
      .filter((one) => placeOf(one) > placeOf(place) && this.committedAsOf(one, upTo) === one)
      .sort((a, b) => (placeOf(a) < placeOf(b) ? -1 : 1))
      .slice(0, limit);
  }

  save = (object) => void this.objects[object.type].set(object.id, object);
  saveHolder = () => undefined;
  saveCommit = (commit) => void this.commits.set(commit.id, commit);
  saveImport = (source, stage, lastImport) => void this.imports.set(`${source} ${stage}`, lastImport);

  saveCommittedVersion(committed) {
    this.versions = [...this.versions.filter((one) => placeOf(one) !== placeOf(committed)), committed];
  }
}
