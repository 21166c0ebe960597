import type { JSX } from 'preact';
import { api } from '#api';
import { AssignmentStatus } from '#catalog';
import { listQuery, type View } from '../list-query.js';
import { Export, Views } from '../parts/filters.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Search, Table } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { assignmentColumns, OPEN_OR_ENDED } from './assignment-table.js';

export const EXPIRING = { label: 'Ending soon', show: 'expiring', filter: 'ExpiringSoon' } satisfies View;

export const SUSPENDED = {
  label: 'Not in force',
  show: 'suspended',
  filter: `Status eq ${AssignmentStatus.Active} and InForce eq false`,
} satisfies View;

const VIEWS = OPEN_OR_ENDED.toSpliced(1, 0, EXPIRING, SUSPENDED);

export async function assignmentsPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.assignments;
  const query = listQuery(visit, { order: 'Username', searchIn: 'Username', views: VIEWS });
  const { userAssignments, paging } = await visit.ask(api.assignments.listAll, [], { query });
  const empty = (
    <Empty title={`Nobody has a role in ${visit.company}`}>
      Open <a href={visit.href(SECTIONS.users.path)}>a user</a> to assign one.
    </Empty>
  );
  return (
    <Layout title={label} section={SECTIONS.assignments}>
      <Heading title={label} about="Who holds which role, and for how long.">
        <Export path={path} query={query} />
      </Heading>
      <div class="toolbar">
        <Search path={path} label="Search by username" />
        <Views path={path} views={VIEWS} />
      </div>
      <Table
        path={path}
        order="Username"
        columns={assignmentColumns(visit)}
        items={userAssignments}
        paging={paging}
        empty={empty}
        stacks
      />
    </Layout>
  );
}
