import type { JSX } from 'preact';
import { api } from '#api';
import { ApiError, type Grant } from '#contract';
import type { Visit } from '../http/index.js';
import { unlessTooSlow } from '../http/visit.js';
import { containing, dutyPath, Edge, Empty, Export, Filters, Heading, Layout, Link } from '../parts/index.js';
import { QueryField, readList, rolePath, SECTIONS, Subheading, Table, userPath, type Column } from '../parts/index.js';
import type { List, ListOptions } from '../parts/index.js';
import { USER_COLUMN } from './user-list-page.js';

/** The `asOf` that the fields ask for. A day without a time is judged at its end, when all of its changes are made. */
function chosenMoment(visit: Visit): string | undefined {
  const [day, time] = [visit.parameter('day'), visit.parameter('time')];
  if (time && !day) throw new ApiError('required', ['day']);
  return day && `${day}T${time ?? '23:59:59.999'}`;
}

function momentInWords(visit: Visit): string {
  const [day, time] = [visit.parameter('day'), visit.parameter('time')];
  return !day ? 'now' : time ? `on ${day} at ${time}` : `at the end of ${day}`;
}

function MomentFields(): JSX.Element {
  return (
    <>
      <QueryField name="day" label="On the day" type="date" />
      <QueryField name="time" label="At the time" type="time" />
    </>
  );
}

const COLUMNS: Column<Grant>[] = [
  {
    label: 'Permission',
    sortBy: 'Permission',
    cell: ({ permission }) => (permission ? <code>{permission}</code> : <span class="quiet">None in this duty</span>),
  },
  { label: 'Through the duty', cell: ({ duty }) => <Link to={dutyPath(duty.dutyId)} label={duty.name} /> },
  { label: 'Of the role', cell: ({ role }) => <Link to={rolePath(role.roleId)} label={role.name} /> },
  { label: 'Until', sortBy: 'ValidTo', cell: ({ validTo }) => <Edge time={validTo} of="end" /> },
];

export async function grantsPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.grants;
  const filter = containing('Username', visit.parameter('who'));
  const list = await readGrants(visit, { path, order: 'Username', filter });
  const about = `Every permission that is held in ${visit.company} ${momentInWords(visit)}, and why.`;

  return (
    <Layout title={label} section={SECTIONS.grants}>
      <Heading title={label} about={about}>
        <Export list={list} />
      </Heading>
      <Filters path={path} action="Show">
        <QueryField name="search" label="Permission" />
        <QueryField name="who" label="Username" />
        <MomentFields />
      </Filters>
      <Table list={list} columns={[USER_COLUMN, ...COLUMNS]} stacks>
        <Empty title={`Nobody may do anything in ${visit.company}`}>
          A user gets permissions by being assigned to a role that is in force.
        </Empty>
      </Table>
    </Layout>
  );
}

/** A part of the user's page. */
export async function grantsOfUser(visit: Visit, id: number): Promise<JSX.Element> {
  const options = { path: userPath(id), order: 'Permission', filter: `UserId eq ${id}` };
  const list = await unlessTooSlow(readGrants(visit, options));

  return (
    <>
      <Subheading title={`May do ${momentInWords(visit)}`}>
        {list && <Export list={list} path={SECTIONS.grants.path} />}
      </Subheading>
      <Filters path={options.path} action="Show" kept={{ show: visit.parameter('show') }}>
        <QueryField name="search" label="Permission" />
        <MomentFields />
      </Filters>
      {list ? (
        <Table list={list} columns={COLUMNS} stacks>
          <Empty title="Nothing">No role with a duty is in force for this user.</Empty>
        </Table>
      ) : (
        <p class="notice warning">This took too long to list. Each role's page has its duties.</p>
      )}
    </>
  );
}

const readGrants = (visit: Visit, options: ListOptions): Promise<List<Grant>> =>
  readList(visit, api.grants.list, [], { ...options, searchIn: 'Permission', query: { asOf: chosenMoment(visit) } });
