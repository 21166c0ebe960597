import type { JSX } from 'preact';
import { api, Id } from '#api';
import { Refusal } from '#catalog';
import type { Role } from '#contract';
import { ConsoleController, CurrentVisit, FormAt, type Visit } from '../http/index.js';
import { BY_NAME, BY_USERNAME, DutyChips, Empty, Export, Facts, Field, Heading, isPartial } from '../parts/index.js';
import { Layout, LEVEL_COLUMN, levelName, LinkButton, ListPage, Named, readList, readSection } from '../parts/index.js';
import { rolePath, Search, SECTIONS, Subheading, Table, templatePath, typeName, Views } from '../parts/index.js';
import type { Column } from '../parts/index.js';
import { assign, AssignForm, idNamedIn } from './assign-form.js';
import { assignmentColumns, OPEN_OR_ENDED } from './assignments-page.js';

const COLUMNS: Column<Role>[] = [
  { label: 'Name', sortBy: 'Name', cell: (role) => <Named to={rolePath(role.roleId)} {...role} /> },
  LEVEL_COLUMN,
];

export async function roleListPage(visit: Visit): Promise<JSX.Element> {
  const list = await readSection(visit, SECTIONS.roles, BY_NAME);
  const about = 'The role templates as they are deployed. Only these grant anything.';

  return (
    <ListPage list={list} about={about} columns={COLUMNS}>
      <Empty title={`No role is in force in ${visit.company}`}>
        Commit a role template and deploy it, or promote one from another company.
      </Empty>
    </ListPage>
  );
}

export async function rolePage(visit: Visit, id: number): Promise<JSX.Element> {
  const role = await roleIfShown(visit, id);
  const name = role?.name ?? `Role ${id}`;
  const parent = visit.may(api.roles.list) ? SECTIONS.roles : undefined;
  const mayAssign = role && visit.maySubmit(api.assignments.create) && visit.may(api.queries.findUser);
  return (
    <Layout title={name} section={SECTIONS.roles}>
      <Heading title={name} parent={parent} about={role && `As it is in force in ${visit.company}.`}>
        {role && <LinkButton label="Open its template" to={templatePath(id)} />}
      </Heading>
      {role && (await inForce(visit, role))}
      {!role && visit.may(api.roles.read) && (
        <p class="notice warning">This role is not in force, so it grants its holders nothing.</p>
      )}
      {visit.may(api.assignments.list) && (await holders(visit, id))}
      {mayAssign && (await holderForm(visit, id))}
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
  const query = { $orderby: 'Name', $top: '$max', $inlinecount: 'allpages' };
  const { duties, paging } = await visit.ask(api.roles.duties, [roleId], { query });
  const facts = { Description: description, 'User level': levelName(requiredUserLevel), Type: typeName(type) };
  const more = paging.size! - duties.length;

  return (
    <div class="card padded">
      <Facts facts={{ ...facts, Duties: paging.size }} />
      {duties.length > 0 && (
        <ul class="chips" aria-label="Duties">
          <DutyChips duties={duties} />
          {more > 0 && <li>And {more} more</li>}
        </ul>
      )}
    </div>
  );
}

async function holders(visit: Visit, id: number): Promise<JSX.Element> {
  const path = rolePath(id);
  const list = await readList(visit, api.assignments.list, [id], { path, ...BY_USERNAME, views: OPEN_OR_ENDED });

  return (
    <>
      <Subheading title="Holders">
        {isPartial(visit, list) && <Search list={list} />}
        <Views path={path} views={OPEN_OR_ENDED} />
        <Export list={list} path={`${path}/user-assignments`} />
      </Subheading>
      <Table list={list} columns={assignmentColumns(visit, 'role')} stacks>
        <Empty title="Nobody holds it">Users who are assigned to this role show here.</Empty>
      </Table>
    </>
  );
}

async function holderForm(visit: Visit, id: number): Promise<JSX.Element> {
  const { users } = await visit.ask(api.users.list, [], { query: { $orderby: 'Username', $top: '$max' } });
  const usernames = users.map((user) => user.authentication.username);
  return (
    <>
      <Subheading title="Assign a user" />
      <AssignForm action={`/console/roles/${id}/assign`}>
        <Field name="username" label="Username" suggestions={usernames} hint="Type, or choose from the list." />
      </AssignForm>
    </>
  );
}

@ConsoleController('console/roles/:roleId')
export class RolePageController {
  @FormAt('assign', { page: rolePage })
  async addHolder(@CurrentVisit() visit: Visit, @Id('roleId') id: number): Promise<string> {
    const userId = await idNamedIn(visit, 'username', (username) => visit.ask(api.queries.findUser, [username]));
    return visit.href(rolePath(id), await assign(visit, id, userId));
  }
}
