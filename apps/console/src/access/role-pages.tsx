import type { JSX } from 'preact';
import { api } from '#api';
import { Refusal } from '#catalog';
import type { Role } from '#contract';
import { dutyPath } from '../definitions/paths.js';
import { isNarrowed, listQuery } from '../list-query.js';
import { TextField } from '../parts/fields.js';
import { Export, Views } from '../parts/filters.js';
import { Facts, Heading, Layout, Subheading } from '../parts/layout.js';
import { Empty, Named, Search, Table, type Column } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { levelName, typeName } from '../parts/wording.js';
import { templatePath } from '../templates/paths.js';
import type { Visit } from '../visit.js';
import { AssignForm } from './assignment-forms.js';
import { assignmentColumns, OPEN_OR_ENDED } from './assignment-table.js';
import { assignToRolePath, rolePath } from './paths.js';

const COLUMNS: Column<Role>[] = [
  { label: 'Name', sortBy: 'Name', cell: (role) => <Named path={rolePath(role.roleId)} {...role} /> },
  { label: 'User level', sortBy: 'RequiredUserLevel', cell: (role) => levelName(role.requiredUserLevel) },
];

export async function roleListPage(visit: Visit): Promise<JSX.Element> {
  const { label, path } = SECTIONS.roles;
  const query = listQuery(visit, { order: 'Name', searchIn: 'Name' });
  const { roles, paging } = await visit.ask(api.roles.list, [], { query });
  const empty = (
    <Empty title={`No role is in force in ${visit.company}`}>
      Commit a role template and deploy it, or promote one from another company.
    </Empty>
  );
  return (
    <Layout title={label} section={SECTIONS.roles}>
      <Heading title={label} about="The role templates as they are deployed. Only these grant anything.">
        <Export path={path} query={query} />
      </Heading>
      <div class="toolbar">
        <Search path={path} label="Search by name" />
      </div>
      <Table path={path} order="Name" columns={COLUMNS} items={roles} paging={paging} empty={empty} />
    </Layout>
  );
}

export async function rolePage(visit: Visit, id: number): Promise<JSX.Element> {
  const role = await roleIfShown(visit, id);
  const name = role?.name ?? `Role ${id}`;
  return (
    <Layout title={name} section={SECTIONS.roles}>
      <Heading
        title={name}
        parent={visit.may(api.roles.list) ? SECTIONS.roles : undefined}
        about={role && `As it is in force in ${visit.company}.`}
      >
        {role && (
          <a class="button" href={visit.href(templatePath(id))}>
            Open its template
          </a>
        )}
      </Heading>
      {role && (await inForce(visit, role))}
      {!role && visit.may(api.roles.read) && (
        <p class="notice warning">This role is not in force, so it grants its holders nothing.</p>
      )}
      {visit.may(api.assignments.list) && (await holders(visit, id))}
      {role &&
        visit.maySubmit(api.assignments.create) &&
        visit.may(api.queries.findUser) &&
        (await holderForm(visit, id))}
    </Layout>
  );
}

/** A role that has been deleted still has holders, and a client may see those without the right to read roles. */
async function roleIfShown(visit: Visit, id: number): Promise<Role | undefined> {
  const maySeeHolders = visit.may(api.assignments.list);
  if (maySeeHolders && !visit.may(api.roles.read)) return undefined;
  try {
    return (await visit.ask(api.roles.read, [id])).role;
  } catch (error) {
    if (maySeeHolders && error instanceof Refusal) return undefined;
    throw error;
  }
}

async function inForce(visit: Visit, { roleId, description, requiredUserLevel, type }: Role): Promise<JSX.Element> {
  const { duties, paging } = await visit.ask(api.roles.duties, [roleId], {
    query: { $orderby: 'Name', $top: '$max', $inlinecount: 'allpages' },
  });
  const more = paging.size! - duties.length;
  return (
    <div class="card padded">
      <Facts
        facts={{
          Description: description,
          'User level': levelName(requiredUserLevel),
          Type: typeName(type),
          Duties: paging.size,
        }}
      />
      {duties.length > 0 && (
        <ul class="chips" aria-label="Duties">
          {duties.map(({ dutyId, name }) => (
            <li>
              <a href={visit.href(dutyPath(dutyId))}>{name}</a>
            </li>
          ))}
          {more > 0 && <li>And {more} more</li>}
        </ul>
      )}
    </div>
  );
}

async function holders(visit: Visit, id: number): Promise<JSX.Element> {
  const path = rolePath(id);
  const query = listQuery(visit, { order: 'Username', searchIn: 'Username', views: OPEN_OR_ENDED });
  const { userAssignments: items, paging } = await visit.ask(api.assignments.list, [id], { query });
  const empty = <Empty title="Nobody holds it">Users who are assigned to this role show here.</Empty>;
  return (
    <>
      <Subheading title="Holders">
        {(paging.size! > items.length || isNarrowed(visit)) && <Search path={path} label="Search by username" />}
        <Views path={path} views={OPEN_OR_ENDED} />
        <Export path={`${path}/user-assignments`} query={query} />
      </Subheading>
      <Table
        path={path}
        order="Username"
        columns={assignmentColumns(visit, 'role')}
        items={items}
        paging={paging}
        empty={empty}
        stacks
      />
    </>
  );
}

async function holderForm(visit: Visit, id: number): Promise<JSX.Element> {
  const { users } = await visit.ask(api.users.list, [], { query: { $orderby: 'Username', $top: '$max' } });
  return (
    <>
      <Subheading title="Assign a user" />
      <AssignForm action={assignToRolePath(id)}>
        <TextField
          name="username"
          label="Username"
          suggestions={users.map((user) => user.authentication.username)}
          hint="Type, or choose from the list."
        />
      </AssignForm>
    </>
  );
}
