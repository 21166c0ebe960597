import type { JSX } from 'preact';
import { api } from '#api';
import { UserStatus } from '#catalog';
import { descriptionOf, DOMAINS, type UserDetails } from '#contract';
import type { Visit } from '../http/index.js';
import { Empty, levelName, ListPage, Named, readSection, SECTIONS, userPath, type Column } from '../parts/index.js';
import type { View } from '../parts/index.js';

export const fullNameOf = ({ firstName, name }: UserDetails): string => [firstName, name].filter(Boolean).join(' ');

const STYLES: Record<number, string> = { [UserStatus.Active]: 'good', [UserStatus.OnLeave]: 'warning' };

export function UserBadge({ user: { status } }: { user: UserDetails }): JSX.Element {
  return (
    <span class={`badge sentence ${STYLES[status] ?? ''}`}>{descriptionOf(DOMAINS.User.Status, status, 'eng')}</span>
  );
}

export const USER_COLUMN: Column<{ user: { userId: number; username: string } }> = {
  label: 'User',
  sortBy: 'Username',
  cell: ({ user }) => <Named to={userPath(user.userId)} name={user.username} />,
};

const VIEWS: View[] = [
  { label: 'All' },
  { label: 'Active', show: 'active', filter: `Status eq ${UserStatus.Active}` },
  { label: 'On leave', show: 'leave', filter: `Status eq ${UserStatus.OnLeave}` },
  { label: 'Inactive', show: 'inactive', filter: `Status eq ${UserStatus.Inactive}` },
];

const COLUMNS: Column<UserDetails>[] = [
  { label: 'Name', sortBy: 'Name', cell: (user) => <Named to={userPath(user.userId)} name={fullNameOf(user)} /> },
  {
    label: 'Username',
    sortBy: 'Username',
    cell: ({ authentication }) => <span class="any-length">{authentication.username}</span>,
  },
  {
    label: 'Email',
    class: 'wide-only',
    cell: ({ authentication }) => <span class="any-length">{authentication.oneTimePassword.email}</span>,
  },
  { label: 'User level', sortBy: 'UserLevel', class: 'wide-only', cell: ({ userLevel }) => levelName(userLevel) },
  { label: 'Status', sortBy: 'Status', cell: (user) => <UserBadge user={user} /> },
];

export async function userListPage(visit: Visit): Promise<JSX.Element> {
  const query = { search: visit.parameter('search') };
  const list = await readSection(visit, SECTIONS.users, { order: 'Username', views: VIEWS, query });
  const about = `The people who can hold roles in ${visit.company}.`;
  const create = { label: 'New user', needs: api.users.create };
  return (
    <ListPage list={list} about={about} create={create} search="Search by name or email" columns={COLUMNS}>
      <Empty title={`No users in ${visit.company} yet`}>
        Users belong to one company, and are not promoted. Create one, or upload a spreadsheet of them.
      </Empty>
    </ListPage>
  );
}
