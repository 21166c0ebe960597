import type { JSX } from 'preact';
import { api } from '#api';
import { Refusal } from '#catalog';
import { DOMAINS, type UserDetails } from '#contract';
import { LevelField, TextField } from '../parts/fields.js';
import { Form, SubmitOrCancel } from '../parts/forms.js';
import { Heading, Layout } from '../parts/layout.js';
import { SECTIONS } from '../parts/sections.js';
import type { Visit } from '../visit.js';
import { NEW_USER_PATH, userActionPath, userPath } from './paths.js';
import { fullNameOf } from './user-parts.js';

type UserTexts = Partial<Record<'firstName' | 'name' | 'username' | 'email' | 'mobilePhone' | 'userLevel', string>>;

export function newUserPage(visit: Visit): JSX.Element {
  visit.require(api.users.create);
  return (
    <Layout title="New user" section={SECTIONS.users}>
      <Heading title="New user" parent={SECTIONS.users} about="You assign roles in the next step." />
      <Form action={NEW_USER_PATH} class="card padded narrow">
        <UserFields stored={{}} />
        <SubmitOrCancel label="Create" cancelTo={SECTIONS.users.path} />
      </Form>
    </Layout>
  );
}

/** `shown` has the fields as the form shows them. */
export async function editedUser(
  visit: Visit,
  id: number,
): Promise<{ user: UserDetails; shown: Required<UserTexts>; etag: string }> {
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
  return { user, shown, etag: etag! };
}

export async function editUserPage(visit: Visit, id: number): Promise<JSX.Element> {
  visit.require(api.users.update);
  const { user, shown, etag } = await editedUser(visit, id);
  visit.form.catchUp(shown);
  return (
    <Layout title={`Edit ${fullNameOf(user)}`} section={SECTIONS.users}>
      <Heading title="Edit user" parent={{ label: fullNameOf(user), path: userPath(id) }} />
      <Form
        action={userActionPath(id, 'edit')}
        shown={shown}
        hidden={{ etag: visit.form.seen('etag', etag) }}
        class="card padded narrow"
      >
        <UserFields stored={shown} />
        <SubmitOrCancel label="Save" cancelTo={userPath(id)} />
      </Form>
    </Layout>
  );
}

function UserFields({ stored }: { stored: UserTexts }): JSX.Element {
  return (
    <>
      <TextField name="firstName" label="First name" value={stored.firstName} hint="Optional." />
      <TextField name="name" label="Last name" value={stored.name} />
      <TextField
        name="username"
        label="Username"
        value={stored.username}
        hint="Applications ask about the user by this. Empty: the email."
      />
      <TextField name="email" label="Email" value={stored.email} hint="Optional." />
      <TextField name="mobilePhone" label="Phone" value={stored.mobilePhone} hint="Optional." />
      <LevelField
        name="userLevel"
        levels={DOMAINS.User.UserLevel}
        stored={stored.userLevel ? Number(stored.userLevel) : undefined}
        hint="Only roles of this level or lower are in force for the user."
      />
    </>
  );
}
