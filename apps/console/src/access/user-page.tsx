import type { JSX } from 'preact';
import { api, USER_OPERATIONS } from '#api';
import { TemplateType, UserStatus } from '#catalog';
import type { UserDetails } from '#contract';
import { counted } from '#runtime';
import { TreePage } from '../generic-pages.js';
import { filterOfView, listQuery, placeInList } from '../list-query.js';
import { TextField } from '../parts/fields.js';
import { Export, Filters, QueryField, Views } from '../parts/filters.js';
import { Confirm } from '../parts/forms.js';
import { Facts, Heading, Layout, Subheading } from '../parts/layout.js';
import { Empty, Rows, Table } from '../parts/lists.js';
import { SECTIONS } from '../parts/sections.js';
import { levelName } from '../parts/wording.js';
import type { Visit } from '../visit.js';
import { AssignForm } from './assignment-forms.js';
import { assignmentColumns, OPEN_OR_ENDED, roleNameOf } from './assignment-table.js';
import { chosenMoment, grantColumns, MomentFields, momentInWords } from './grant-parts.js';
import { userActionPath, userPath } from './paths.js';
import { fullNameOf, UserBadge } from './user-parts.js';

const CONSEQUENCES: Record<number, string> = {
  [UserStatus.Active]: 'The roles that have not ended come into force again.',
  [UserStatus.OnLeave]: 'The user keeps the roles, but may do nothing until activated again.',
  [UserStatus.Inactive]: 'All roles end now. Activating the user later does not bring them back.',
};

export async function userPage(visit: Visit, id: number): Promise<JSX.Element> {
  const { user: answer, etag } = await visit.ask(api.users.read, [id]);
  // An author has a name and nothing else.
  if (!answer.authentication) return <TreePage body={{ user: answer }} />;

  const user = answer as UserDetails;
  const { username, oneTimePassword: contact } = user.authentication;
  const facts = {
    Username: username,
    'User level': levelName(user.userLevel),
    Email: contact.email,
    Phone: contact.mobilePhone,
    Id: id,
  };
  // An old page must not undo a deactivation, but it may always take access away.
  const etagFor = (status: number): string | undefined => (status === UserStatus.Active ? etag : undefined);
  const mayAssign =
    visit.maySubmit(api.assignments.create) && visit.may(api.roles.list) && user.status !== UserStatus.Inactive;
  return (
    <Layout title={fullNameOf(user)} section={SECTIONS.users}>
      <Heading title={fullNameOf(user)} parent={SECTIONS.users} about={<UserBadge user={user} />}>
        {visit.may(api.audit.list) && (
          <a class="button" href={visit.href(SECTIONS.audit.path, { $filter: `SubjectUserId eq ${id}` })}>
            History
          </a>
        )}
        {visit.maySubmit(api.users.update) && (
          <a class="button" href={visit.href(userActionPath(id, 'edit'))}>
            Edit
          </a>
        )}
      </Heading>
      {await violationNotice(visit, user)}
      <div class="card padded">
        <Facts facts={facts} isOneRow />
      </div>
      {await roles(visit, id)}
      {mayAssign && (await roleForm(visit, user))}
      {await grants(visit, id)}
      {visit.maySubmit(api.users.run) && (
        <div class="actions top spaced">
          {USER_OPERATIONS.filter(({ status }) => status !== user.status).map(({ apiOperationId, name, status }) => (
            <Confirm
              label={name}
              action={userActionPath(id, 'status')}
              hidden={{ apiOperationId, etag: etagFor(status) }}
            >
              {CONSEQUENCES[status]}
            </Confirm>
          ))}
        </div>
      )}
    </Layout>
  );
}

async function violationNotice(visit: Visit, { userId }: UserDetails): Promise<JSX.Element | null> {
  const $filter = `UserId eq ${userId}`;
  const count = await visit.count(api.violations.list, $filter);
  if (count === 0) return null;
  return (
    <p class="notice warning">
      This user has duties that conflict.{' '}
      <a href={visit.href(SECTIONS.violations.path, { $filter })}>See {counted(count, 'violation')}</a>.
    </p>
  );
}

/** All on one page, which leaves the page's list parameters to the grants. */
async function roles(visit: Visit, id: number): Promise<JSX.Element> {
  const $filter = [`UserId eq ${id}`, filterOfView(visit, OPEN_OR_ENDED)].filter(Boolean).join(' and ');
  const query = { $filter, $orderby: 'UserAssignmentId desc', $top: '$max', $inlinecount: 'allpages' };
  const { userAssignments, paging } = await visit.ask(api.assignments.listAll, [], { query });
  const items = userAssignments.toSorted((a, b) => roleNameOf(a).localeCompare(roleNameOf(b)));
  return (
    <>
      <Subheading title="Roles">
        <Views path={userPath(id)} views={OPEN_OR_ENDED} />
      </Subheading>
      {items.length > 0 ? (
        <Rows columns={assignmentColumns(visit, 'user')} items={items} stacks />
      ) : (
        <p class="card padded quiet">{visit.parameter('show') ? 'None has ended.' : 'This user holds no role.'}</p>
      )}
      {paging.size! > items.length && <small>These are the newest {items.length}.</small>}
    </>
  );
}

async function roleForm(visit: Visit, { userId, userLevel }: UserDetails): Promise<JSX.Element> {
  const $filter = `RequiredUserLevel le ${userLevel} and Type eq ${TemplateType.Company}`;
  const { roles } = await visit.ask(api.roles.list, [], { query: { $filter, $orderby: 'Name', $top: '$max' } });
  const hint = roles.length > 0 ? 'Type, or choose from the list.' : 'No role in force fits this user level.';
  return (
    <AssignForm action={userActionPath(userId, 'assign')}>
      <TextField name="role" label="Assign the role" suggestions={roles.map(({ name }) => name)} hint={hint} />
    </AssignForm>
  );
}

async function grants(visit: Visit, id: number): Promise<JSX.Element> {
  const path = userPath(id);
  const filter = `UserId eq ${id}`;
  const query = {
    ...listQuery(visit, { order: 'Permission', searchIn: 'Permission', filter }),
    asOf: chosenMoment(visit),
  };
  const { grants, paging } = await visit.ask(api.grants.list, [], { query });
  const empty = <Empty title="Nothing">No role with a duty is in force for this user.</Empty>;
  return (
    <>
      <Subheading title={`May do ${momentInWords(visit)}`}>
        <Export path={SECTIONS.grants.path} query={query} />
      </Subheading>
      <Filters path={path} action="Show" kept={{ show: placeInList(visit).show }}>
        <QueryField name="search" label="Permission" />
        <MomentFields />
      </Filters>
      <Table
        path={path}
        order="Permission"
        columns={grantColumns(visit)}
        items={grants}
        paging={paging}
        empty={empty}
        stacks
      />
    </>
  );
}
