import type { JSX } from 'preact';
import { api } from '#api';
import { UserStatus } from '#catalog';
import type { UserDetails } from '#contract';
import { listQuery, type View } from '../list-query.js';
import { Export, Views } from '../parts/filters.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Named, Search, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { levelName } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { NEW_USER_PATH, userPath } from './paths.js';
import { fullNameOf, UserBadge } from './user-parts.js';

const VIEWS: View[] = [
  { label: 'All' },
  { label: 'Active', show: 'active', filter: `Status eq ${UserStatus.Active}` },
  { label: 'On leave', show: 'leave', filter: `Status eq ${UserStatus.OnLeave}` },
  { label: 'Inactive', show: 'inactive', filter: `Status eq ${UserStatus.Inactive}` },
];

const COLUMNS: Column<UserDetails>[] = [
  { label: 'Name', sortBy: 'Name', cell: (user) => <Named path={userPath(user.userId)} name={fullNameOf(user)} /> },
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
  const { label, path } = SECTIONS.users;
  const query = { ...listQuery(visit, { order: 'Username', views: VIEWS }), search: visit.parameter('search') };
  const { users, paging } = await visit.ask(api.users.list, [], { query });
  const empty = (
    <Empty title={`No users in ${visit.company} yet`}>
      Users belong to one company, and are not promoted. Create one, or upload a spreadsheet of them.
    </Empty>
  );
  return (
    <Layout title={label} section={SECTIONS.users}>
      <Heading title={label} about={`The people who can hold roles in ${visit.company}.`}>
        <Export path={path} query={query} />
        {visit.maySubmit(api.users.create) && (
          <a class="button primary" href={visit.href(NEW_USER_PATH)}>
            New user
          </a>
        )}
      </Heading>
      <div class="toolbar">
        <Search path={path} label="Search by name or email" />
        <Views path={path} views={VIEWS} />
      </div>
      <Table path={path} order="Username" columns={COLUMNS} items={users} paging={paging} empty={empty} />
    </Layout>
  );
}
