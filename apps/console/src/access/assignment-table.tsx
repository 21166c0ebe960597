import type { JSX } from 'preact';
import { api } from '#api';
import { AssignmentStatus, type AssignmentId } from '#catalog';
import type { Hindrance, UserAssignment } from '#contract';
import type { View } from '../list-query.js';
import { Confirm } from '../parts/forms.js';
import { Named, type Column } from '../parts/lists.js';
import { Edge } from '../parts/times.js';
import type { Visit } from '../visit.js';
import { assignmentActionPath, rolePath, userPath } from './paths.js';

const BY_HINDRANCE: Record<Hindrance, [label: string, style: string]> = {
  ended: ['Ended', ''],
  notYetActive: ['Not begun', 'pending'],
  userNotActive: ['User on leave', 'warning'],
  roleNotDeployed: ['Role not in force', 'warning'],
  roleForUnit: ['Role is for a unit', 'warning'],
  userBelowLevel: ['User level too low', 'warning'],
};

export const OPEN_OR_ENDED: View[] = [
  { label: 'Current' },
  { label: 'Ended', show: 'ended', filter: `Status eq ${AssignmentStatus.Ended}` },
];

export const roleNameOf = ({ role }: UserAssignment): string => role.name ?? `Role ${role.roleId}`;

const idOf = ({ role, userAssignmentId }: UserAssignment): AssignmentId => ({
  roleId: role.roleId,
  userAssignmentId,
});

function Standing({ assignment }: { assignment: UserAssignment }): JSX.Element {
  const hindrance = assignment.notInForceBecause as Hindrance | null;
  const [label, style] = hindrance ? BY_HINDRANCE[hindrance] : ['In force', 'good'];
  return <span class={`badge sentence ${style}`}>{label}</span>;
}

/** `on` is the page that they are for: a user's names no user, and a role's no role. */
export function assignmentColumns(visit: Visit, on?: 'user' | 'role'): (Column<UserAssignment> | false)[] {
  return [
    on !== 'user' && {
      label: 'User',
      sortBy: 'Username',
      cell: ({ user, comment }) => <Named path={userPath(user.userId)} name={user.username!} description={comment} />,
    },
    on !== 'role' && {
      label: 'Role',
      cell: (one) => <Named path={rolePath(one.role.roleId)} name={roleNameOf(one)} description={on && one.comment} />,
    },
    { label: 'From', sortBy: 'ValidFrom', cell: ({ validFrom }) => <Edge time={validFrom} of="start" /> },
    { label: 'To', sortBy: 'ValidTo', cell: ({ validTo }) => <Edge time={validTo} of="end" /> },
    { label: 'Status', cell: (assignment) => <Standing assignment={assignment} /> },
    visit.maySubmit(api.assignments.run) && {
      label: 'Action',
      class: 'end',
      cell: (one) =>
        one.status !== AssignmentStatus.Ended && (
          <div class="actions">
            <a class="button small" href={visit.href(assignmentActionPath(idOf(one), 'edit'))}>
              Change
            </a>
            <Confirm label="End" action={assignmentActionPath(idOf(one), 'end')} hidden={{ on }}>
              {one.user.username} loses the role {roleNameOf(one)} now.
            </Confirm>
          </div>
        ),
    },
  ];
}
