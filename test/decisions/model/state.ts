// The model of who holds what. Times are milliseconds, and a period without an end lasts until Infinity.
import type { Versions } from './stages.js';

export const [ACTIVE, ON_LEAVE, INACTIVE] = [4, 7, 9];

export interface User {
  userId: number;
  username: string;
  userLevel: number;
  status: number;
}

export interface Assignment {
  id: number;
  userId: number;
  role: string;
  from: number;
  to: number;
}

/** Drafts and commits are no part of it, so they cannot bear on an answer. */
export interface State {
  deployed: Versions;
  users: User[];
  assignments: Assignment[];
}

export const userOf = ({ users }: State, userId: number) => users.find((user) => user.userId === userId)!;

export const statusOf = ({ from, to }: Assignment, time: number) => (time >= to ? 9 : time >= from ? 4 : 3);

/** Why an assignment is not in force, or null if it is. */
export function hindranceOf(state: State, assignment: Assignment, time: number) {
  const [user, role] = [userOf(state, assignment.userId), state.deployed[assignment.role]];
  if (time >= assignment.to) return 'ended';
  if (time < assignment.from) return 'notYetActive';
  if (user.status !== ACTIVE) return 'userNotActive';
  if (!role) return 'roleNotDeployed';
  if (role.type === 2) return 'roleForUnit';
  return user.userLevel < role.requiredUserLevel ? 'userBelowLevel' : null;
}

/** Each way from a user to a permission, in force or not. */
export function pathsAt(state: State, time: number) {
  return state.assignments.flatMap((assignment) => {
    const [user, hindrance] = [userOf(state, assignment.userId), hindranceOf(state, assignment, time)];
    return (state.deployed[assignment.role]?.duties ?? []).flatMap((duty) => {
      const permissions: (string | null)[] = state.deployed[duty]!.permissions!;
      return (permissions.length > 0 ? permissions : [null]).map((permission) => ({
        ...{ user, role: assignment.role, duty, permission },
        ...{ to: assignment.to, hindrance },
      }));
    });
  });
}

export type Path = ReturnType<typeof pathsAt>[number];

export const grantsAt = (state: State, time: number) => pathsAt(state, time).filter(({ hindrance }) => !hindrance);
