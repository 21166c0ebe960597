import type { JSX } from 'preact';
import { api, Id, USER_OPERATIONS } from '#api';
import { TemplateType, UserStatus } from '#catalog';
import { ApiError, type UserDetails } from '#contract';
import { wholeNumber } from '#rambase';
import { counted } from '#runtime';
import { ConsoleController, CurrentVisit, FormAt, SAVED, type Visit } from '../http/index.js';
import { Confirm, Facts, Field, filterOfView, Heading, Layout, levelName, Link, LinkButton } from '../parts/index.js';
import { Rows, SECTIONS, Subheading, TreePage, userPath, Views } from '../parts/index.js';
import { assign, AssignForm, idNamedIn } from './assign-form.js';
import { assignmentColumns, OPEN_OR_ENDED, roleNameOf } from './assignments-page.js';
import { grantsOfUser } from './grants-page.js';
import { fullNameOf, UserBadge } from './user-list-page.js';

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
  const [forms, ofUser] = [`/console/users/${id}`, { $filter: `SubjectUserId eq ${id}` }];
  const mayAssign =
    visit.maySubmit(api.assignments.create) && visit.may(api.roles.list) && user.status !== UserStatus.Inactive;
  return (
    <Layout title={fullNameOf(user)} section={SECTIONS.users}>
      <Heading title={fullNameOf(user)} parent={SECTIONS.users} about={<UserBadge user={user} />}>
        {visit.may(api.audit.list) && <LinkButton label="History" to={SECTIONS.audit.path} query={ofUser} />}
        {visit.maySubmit(api.users.update) && <LinkButton label="Edit" to={`${forms}/edit`} />}
      </Heading>
      {await violationNotice(visit, user)}
      <div class="card padded">
        <Facts facts={facts} layout="row" />
      </div>
      {await roles(visit, id)}
      {mayAssign && (await roleForm(visit, user))}
      {await grantsOfUser(visit, id)}
      {visit.maySubmit(api.users.run) && (
        <div class="actions top spaced">
          {USER_OPERATIONS.filter(({ status }) => status !== user.status).map(({ apiOperationId, name, status }) => (
            <Confirm label={name} action={`${forms}/status`} hidden={{ apiOperationId, etag: etagFor(status) }}>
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
  if (count === null) return <p class="notice warning">This user's conflicting duties took too long to count.</p>;
  return (
    <p class="notice warning">
      This user has duties that conflict.{' '}
      <Link to={SECTIONS.violations.path} query={{ $filter }} label={`See ${counted(count, 'violation')}`} />.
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
    <AssignForm action={`/console/users/${userId}/assign`}>
      <Field name="role" label="Assign the role" suggestions={roles.map(({ name }) => name)} hint={hint} />
    </AssignForm>
  );
}

@ConsoleController('console/users/:userId')
export class UserPageController {
  @FormAt('assign', { page: userPage })
  async giveRole(@CurrentVisit() visit: Visit, @Id('userId') id: number): Promise<string> {
    const roleId = await idNamedIn(visit, 'role', (name) => visit.ask(api.queries.findTemplate, [name, 'deployed']));
    return visit.href(userPath(id), await assign(visit, roleId, id));
  }

  @FormAt('status', { page: userPage })
  async setStatus(@CurrentVisit() visit: Visit, @Id('userId') id: number): Promise<string> {
    const operationId = wholeNumber('apiOperationId', visit.form.text('apiOperationId') ?? '');
    const wanted = USER_OPERATIONS.find(({ apiOperationId }) => apiOperationId === operationId)?.status;
    try {
      await visit.ask(api.users.run, [id, operationId, {}], { ifMatch: visit.form.text('etag') });
    } catch (error) {
      // The second click of a double click is stale, but finds it done.
      const isStale = ApiError.from(error)?.code === 'staleRevision';
      if (!isStale || (await visit.ask(api.users.read, [id])).user.status !== wanted) throw error;
    }
    return visit.href(userPath(id), SAVED);
  }
}
