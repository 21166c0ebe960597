// Works out which user id holds which permission in one company, from its events alone.

const ACTIVE = 4;
const FOR_THE_COMPANY = 1;

export class Holdings {
  #events = [];

  /** Takes the company's events from the first, in order. A repeat does no harm. */
  take(event) {
    const index = Number(event.sequence) - 1;
    if (index > this.#events.length) throw new Error(`Event ${this.#events.length + 1} is missing. Read the feed`);
    this.#events[index] ??= event;
    if (this.#events[index].id !== event.id) throw new Error('The log was restored. Start again from the feed');
  }

  /** A map from user id to a set of permissions: now, or at a time in the past or the future. */
  at(when) {
    const [time, isPast] = [when ?? new Date(), when < new Date()];
    // A change counts only once its last event is here. By now it has happened, even if a wrong clock dated it later.
    const last = this.#events.findLastIndex(
      (event) => event.sequence === event.changeend && !(isPast && new Date(event.time) > time),
    );
    const { roles, duties, users, assignments } = stateAfter(this.#events.slice(0, last + 1));

    const held = new Map();
    for (const assignment of assignments.values()) {
      const [user, role] = [users.get(assignment.subjectUserId), roles.get(assignment.roleId)];
      if (!isInForce(assignment, user, role, time)) continue;

      // In an older log a duty has no permissions, and in version 1 no DutyDeployed either.
      for (const permission of role.dutyIds.flatMap((id) => duties.get(id)?.permissions ?? [])) {
        held.set(user.subjectUserId, (held.get(user.subjectUserId) ?? new Set()).add(permission));
      }
    }
    return held;
  }
}

/** Each of these events has all that matters of its subject, so the last one is enough. */
function stateAfter(events) {
  const [roles, duties, users, assignments] = [new Map(), new Map(), new Map(), new Map()];
  for (const { type, data } of events) {
    switch (type) {
      case 'RoleTemplateDeployed':
        roles.set(data.roleTemplateId, data.version);
        break;
      case 'DutyDeployed':
        duties.set(data.dutyId, data.version);
        break;
      case 'UserCreated':
      case 'UserUpdated':
      case 'UserStatusChanged':
        users.set(data.subjectUserId, data);
        break;
      case 'AssignmentCreated':
      case 'AssignmentUpdated':
      case 'AssignmentEnded':
        assignments.set(data.userAssignmentId, { ...data, wasEnded: type === 'AssignmentEnded' });
    }
  }
  return { roles, duties, users, assignments };
}

/** Expiry has no event, so the dates are judged when asked. A deleted role is null. */
function isInForce({ validFrom, validTo, wasEnded }, user, role, time) {
  const isCurrent = !wasEnded && new Date(validFrom) <= time && (validTo === null || time < new Date(validTo));
  return (
    isCurrent && user.status === ACTIVE && role?.type === FOR_THE_COMPANY && user.userLevel >= role.requiredUserLevel
  );
}
