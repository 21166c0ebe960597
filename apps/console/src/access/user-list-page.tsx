import type { JSX } from 'preact';
import { api } from '#api';
import { UserStatus } from '#catalog';
import { descriptionOf, DOMAINS, type UserDetails } from '#contract';
import type { Visit } from '../http/visit.js';
import { Empty } from '../parts/layout.js';
import { LinkButton, Named } from '../parts/links.js';
import { readList, type View } from '../parts/list-query.js';
import { ListPage, type Column } from '../parts/lists.js';
import { SECTIONS, userPath } from '../parts/site-map.js';
import { levelName } from '../parts/wording.js';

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
  const section = SECTIONS.users;
  const options = { path: section.path, order: 'Username', views: VIEWS, query: { search: visit.parameter('search') } };
  const list = await readList(visit, api.users.list, [], options);
  const create = <LinkButton look="primary" label="New user" to="/console/users/new" />;

  return (
    <ListPage
      section={section}
      about={`The people who can hold roles in ${visit.company}.`}
      create={visit.maySubmit(api.users.create) && create}
      search="Search by name or email"
      list={list}
      columns={COLUMNS}
    >
      <Empty title={`No users in ${visit.company} yet`}>
        Users belong to one company, and are not promoted. Create one, or upload a spreadsheet of them.
      </Empty>
    </ListPage>
  );
}
