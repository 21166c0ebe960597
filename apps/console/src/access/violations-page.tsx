import type { JSX } from 'preact';
import { api } from '#api';
import type { Violation } from '#contract';
import { dutyPath } from '../definitions/paths.js';
import { listQuery, type View } from '../list-query.js';
import { Export, Views } from '../parts/filters.js';
import { Heading, Layout } from '../parts/layout.js';
import { Empty, Search, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { rolePath } from './paths.js';
import { USER_COLUMN } from './user-parts.js';

export const UNACCEPTED = {
  label: 'Not accepted',
  show: 'unaccepted',
  filter: 'ExceptionReason eq null',
} satisfies View;

const VIEWS: View[] = [{ label: 'All' }, UNACCEPTED];

export async function violationsPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.violations;
  const query = listQuery(visit, { order: 'Username', searchIn: 'Username', views: VIEWS });
  const { violations, paging } = await visit.ask(api.violations.list, [], { query });

  const side = (label: string, index: 0 | 1): Column<Violation> => ({
    label,
    cell: ({ duties, roles }) => (
      <>
        <a href={visit.href(dutyPath(duties[index]!.dutyId))}>{duties[index]!.name}</a>
        <small class="block">
          through <a href={visit.href(rolePath(roles[index]!.roleId))}>{roles[index]!.name}</a>
        </small>
      </>
    ),
  });
  const columns: Column<Violation>[] = [
    USER_COLUMN,
    side('Has the duty', 0),
    side('And also', 1),
    {
      label: 'Exception',
      cell: ({ exceptionReason }) => exceptionReason ?? <span class="badge sentence bad">Not accepted</span>,
    },
  ];
  const empty = <Empty title="No violations">Nobody in {visit.company} has two duties that conflict.</Empty>;
  return (
    <Layout title={label} section={SECTIONS.violations}>
      <Heading
        title={label}
        about="Users who have two duties that conflict. To mend one, open the user and end one of the two roles."
      >
        <Export path={path} query={query} />
      </Heading>
      <div class="toolbar">
        <Search path={path} label="Search by username" />
        <Views path={path} views={VIEWS} />
      </div>
      <Table path={path} order="Username" columns={columns} items={violations} paging={paging} empty={empty} stacks />
    </Layout>
  );
}
