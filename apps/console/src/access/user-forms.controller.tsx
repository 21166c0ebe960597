import type { JSX } from 'preact';
import { api, Id, type Fields } from '#api';
import { Refusal } from '#catalog';
import { DOMAINS, type UserDetails } from '#contract';
import { ConsoleController, CREATED, CurrentVisit, FormAt, PageAt, SAVED, type Visit } from '../http/index.js';
import { Field, FormCard, Heading, Layout, LevelField, SECTIONS, userPath } from '../parts/index.js';
import { fullNameOf } from './user-list-page.js';

type UserTexts = Record<'firstName' | 'name' | 'username' | 'email' | 'mobilePhone' | 'userLevel', string>;

@ConsoleController('console/users')
export class UserFormsController {
  @PageAt('new')
  createPage(@CurrentVisit() visit: Visit): JSX.Element {
    visit.require(api.users.create);
    return (
      <Layout title="New user" section={SECTIONS.users}>
        <Heading title="New user" parent={SECTIONS.users} about="You assign roles in the next step." />
        <FormCard submit="Create" cancelTo={SECTIONS.users.path}>
          <UserFields stored={{}} />
        </FormCard>
      </Layout>
    );
  }

  @FormAt('new')
  async create(@CurrentVisit() visit: Visit): Promise<string> {
    const { user } = await visit.ask(api.users.create, [userEntries(visit)]);
    return visit.href(userPath(user.userId), CREATED);
  }

  @PageAt(':userId/edit')
  async editPage(@CurrentVisit() visit: Visit, @Id('userId') id: number): Promise<JSX.Element> {
    visit.require(api.users.update);
    const { name, shown, etag } = await editedUser(visit, id);
    visit.form.catchUp(shown);
    return (
      <Layout title={`Edit ${name}`} section={SECTIONS.users}>
        <Heading title="Edit user" parent={{ label: name, path: userPath(id) }} />
        <FormCard submit="Save" cancelTo={userPath(id)} seen={{ etag }} shown={shown}>
          <UserFields stored={shown} />
        </FormCard>
      </Layout>
    );
  }

  @FormAt(':userId/edit')
  async edit(@CurrentVisit() visit: Visit, @Id('userId') id: number): Promise<string> {
    const { shown, etag } = await editedUser(visit, id);
    await visit.ask(api.users.update, [id, userEntries(visit)], visit.form.preconditionBeside(shown, etag));
    return visit.href(userPath(id), SAVED);
  }
}

/** `shown` has the fields as the form shows them. */
async function editedUser(visit: Visit, id: number): Promise<{ name: string; shown: UserTexts; etag: string }> {
  const { user: read, etag } = await visit.ask(api.users.read, [id]);
  if (!read.authentication) throw new Refusal('userNotFound', [id]);

  const user = read as UserDetails;
  const { username, oneTimePassword: contact } = user.authentication;
  const shown = {
    firstName: user.firstName ?? '',
    name: user.name,
    username,
    email: contact.email ?? '',
    mobilePhone: contact.mobilePhone ?? '',
    userLevel: `${user.userLevel}`,
  };
  return { name: fullNameOf(user), shown, etag: etag! };
}

function userEntries({ form }: Visit): Fields {
  const oneTimePassword = Object.fromEntries(form.changed(['email', 'mobilePhone']));
  return [
    ...form.changed(['firstName', 'name', 'userLevel']),
    ['authentication', { ...Object.fromEntries(form.changed(['username'])), oneTimePassword }],
  ];
}

function UserFields({ stored }: { stored: Partial<UserTexts> }): JSX.Element {
  return (
    <>
      <Field name="firstName" label="First name" value={stored.firstName} hint="Optional." />
      <Field name="name" label="Last name" value={stored.name} />
      <Field
        name="username"
        label="Username"
        value={stored.username}
        hint="Applications ask about the user by this. Empty: the email."
      />
      <Field name="email" label="Email" value={stored.email} hint="Optional." />
      <Field name="mobilePhone" label="Phone" value={stored.mobilePhone} hint="Optional." />
      <LevelField
        name="userLevel"
        levels={DOMAINS.User.UserLevel}
        stored={stored.userLevel ? Number(stored.userLevel) : undefined}
        hint="Only roles of this level or lower are in force for the user."
      />
    </>
  );
}
