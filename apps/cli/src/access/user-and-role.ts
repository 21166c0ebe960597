import { ErrorId, unlessRefused, type RolebookClient } from '#client';

interface ChosenRole {
  roleId: number;
  /** `null` if it is no longer deployed. */
  name: string | null;
}

export interface UserAndRole {
  company: string;
  userId: number;
  username: string;
  role: ChosenRole;
}

export type RoleBy = 'name' | 'id';

export const roleLabel = ({ roleId, name }: ChosenRole): string =>
  name === null ? `role ${roleId} (no longer deployed)` : `${name} (${roleId})`;

/** Exactly the user and the role that a command names, or else an error. */
export async function userAndRole(
  client: RolebookClient,
  username: string,
  roleText: string,
  by: RoleBy | undefined,
): Promise<UserAndRole> {
  const [{ database: company }, user, named, numbered] = await Promise.all([
    client.session(),
    client.userNamed(username),
    by === 'id' ? undefined : client.roleNamed(roleText),
    by === 'name' || !/^[1-9]\d{0,14}$/.test(roleText) ? undefined : roleWithId(client, Number(roleText)),
  ]);
  if (!user) throw new Error(unknownUser(company, username));
  if (named && numbered && named.roleId !== numbered.roleId) {
    throw new Error(
      `"${roleText}" is the name of role ${named.roleId}, and the id of ${roleLabel(numbered)}. Add --by name or --by id.`,
    );
  }
  const role = named ?? numbered;
  if (!role) throw new Error(unknownRole(company, roleText, by));
  return { company, userId: user.userId, username: user.authentication.username, role };
}

/** A role that is no longer deployed keeps its assignments, and only their list tells it from one that never was. */
async function roleWithId(client: RolebookClient, roleId: number): Promise<ChosenRole | undefined> {
  const unlessNotFound = unlessRefused(ErrorId.RoleNotFound);
  const deployed = await client.role(roleId).catch(unlessNotFound);
  return deployed ?? client.assignmentsOf(roleId, { limit: 1 }).then(() => ({ roleId, name: null }), unlessNotFound);
}

function unknownUser(company: string, username: string): string {
  const body = JSON.stringify({ user: { name: 'NAME', authentication: { username } } });
  return (
    `${company} has no user with the username "${username}". Check the spelling and --db. ` +
    `To create the user, POST ${body} to /system/users?$db=${company}`
  );
}

const unknownRole = (company: string, text: string, by: RoleBy | undefined): string =>
  `${company} has no role with the ${by ?? 'name or id'} "${text}". Check the spelling and --db. ` +
  'A template is a role only while it is deployed. To unassign one that no longer is, give its id.';
