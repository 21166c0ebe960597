import type { JSX } from 'preact';
import type { Violation } from '#contract';
import type { Visit } from '../http/index.js';
import { BY_USERNAME, dutyPath, Empty, Link, ListPage, readSection, rolePath, SECTIONS } from '../parts/index.js';
import type { Column, View } from '../parts/index.js';
import { USER_COLUMN } from './user-list-page.js';

export const UNACCEPTED: View = { label: 'Not accepted', show: 'unaccepted', filter: 'ExceptionReason eq null' };

const VIEWS: View[] = [{ label: 'All' }, UNACCEPTED];

const side = (label: string, index: 0 | 1): Column<Violation> => ({
  label,
  cell: ({ duties, roles }) => (
    <>
      <Link to={dutyPath(duties[index]!.dutyId)} label={duties[index]!.name} />
      <small class="block">
        through <Link to={rolePath(roles[index]!.roleId)} label={roles[index]!.name} />
      </small>
    </>
  ),
});

const COLUMNS: Column<Violation>[] = [
  USER_COLUMN,
  side('Has the duty', 0),
  side('And also', 1),
  { label: 'Exception', cell: (one) => one.exceptionReason ?? <span class="badge sentence bad">Not accepted</span> },
];

export async function violationsPage(visit: Visit): Promise<JSX.Element> {
  const list = await readSection(visit, SECTIONS.violations, { ...BY_USERNAME, views: VIEWS });
  const about = 'Users who have two duties that conflict. To mend one, open the user and end one of the two roles.';

  return (
    <ListPage list={list} about={about} columns={COLUMNS} stacks>
      <Empty title="No violations">Nobody in {visit.company} has two duties that conflict.</Empty>
    </ListPage>
  );
}
