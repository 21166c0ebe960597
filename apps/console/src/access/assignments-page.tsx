import type { JSX } from 'preact';
import { api } from '#api';
import { AssignmentStatus } from '#catalog';
import type { NotInForceReason, UserAssignment } from '#contract';
import type { Visit } from '../http/index.js';
import { BY_USERNAME, Confirm, Edge, Empty, Link, LinkButton, ListPage, Named, readSection } from '../parts/index.js';
import { rolePath, SECTIONS, userPath, type Column, type View } from '../parts/index.js';

const BY_REASON: Record<NotInForceReason, [label: string, style: string]> = {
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

export const EXPIRING: View = { label: 'Ending soon', show: 'expiring', filter: 'ExpiringSoon' };

export const SUSPENDED: View = {
  label: 'Not in force',
  show: 'suspended',
  filter: `Status eq ${AssignmentStatus.Active} and InForce eq false`,
};

const VIEWS = OPEN_OR_ENDED.toSpliced(1, 0, EXPIRING, SUSPENDED);

export const roleNameOf = ({ role }: UserAssignment): string => role.name ?? `Role ${role.roleId}`;

const formsOf = ({ role, userAssignmentId }: UserAssignment): string =>
  `/console/roles/${role.roleId}/assignments/${userAssignmentId}`;

function InForceBadge({ assignment }: { assignment: UserAssignment }): JSX.Element {
  const notInForceBecause = assignment.notInForceBecause as NotInForceReason | null;
  const [label, style] = notInForceBecause ? BY_REASON[notInForceBecause] : ['In force', 'good'];
  return <span class={`badge sentence ${style}`}>{label}</span>;
}

/** `on` is the page that they are for: a user's names no user, and a role's no role. */
export function assignmentColumns(visit: Visit, on?: 'user' | 'role'): (Column<UserAssignment> | false)[] {
  return [
    on !== 'user' && {
      label: 'User',
      sortBy: 'Username',
      cell: ({ user, comment }) => <Named to={userPath(user.userId)} name={user.username!} description={comment} />,
    },
    on !== 'role' && {
      label: 'Role',
      cell: (one) => <Named to={rolePath(one.role.roleId)} name={roleNameOf(one)} description={on && one.comment} />,
    },
    { label: 'From', sortBy: 'ValidFrom', cell: ({ validFrom }) => <Edge time={validFrom} of="start" /> },
    { label: 'To', sortBy: 'ValidTo', cell: ({ validTo }) => <Edge time={validTo} of="end" /> },
    { label: 'Status', cell: (assignment) => <InForceBadge assignment={assignment} /> },
    visit.maySubmit(api.assignments.run) && {
      label: 'Action',
      class: 'end',
      cell: (one) =>
        one.status !== AssignmentStatus.Ended && (
          <div class="actions">
            <LinkButton look="small" label="Change" to={`${formsOf(one)}/edit`} />
            <Confirm label="End" action={`${formsOf(one)}/end`} hidden={{ on }}>
              {one.user.username} loses the role {roleNameOf(one)} now.
            </Confirm>
          </div>
        ),
    },
  ];
}

export async function assignmentsPage(visit: Visit): Promise<JSX.Element> {
  const list = await readSection(visit, SECTIONS.assignments, { ...BY_USERNAME, views: VIEWS });
  return (
    <ListPage list={list} about="Who holds which role, and for how long." columns={assignmentColumns(visit)} stacks>
      <Empty title={`Nobody has a role in ${visit.company}`}>
        Open <Link to={SECTIONS.users.path} label="a user" /> to assign one.
      </Empty>
    </ListPage>
  );
}
