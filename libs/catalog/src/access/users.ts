import { checked, checkedLine, DUTY_LEVELS, FIRST_USER_ID, knownUser, nameOrNull, Refusal } from '../core.js';
import { UserLevel, UserStatus, valueOf, within, type AccessCatalog, type CatalogEvent, type Given } from '../core.js';
import type { PersonalDetails, User } from '../core.js';
import { endAllOf } from './endings.js';

/** `null` asks for a field's default. Only `undefined` leaves it as it is. */
export type SentUser = { [Field in keyof PersonalDetails]?: Given } & {
  userLevel?: number | null;
  status?: number | null;
};

export const USER_LEVELS = DUTY_LEVELS;

export const checkedOfUser = {
  firstName: (text: Given): string | null => nameOrNull('firstName', text),
  username: (text: Given): string | null => nameOrNull('username', text),
  mobilePhone: (text: Given): string | null => checkedLine('mobilePhone', text),
  userLevel: (level?: number | null): number => within('userLevel', level ?? UserLevel.User, USER_LEVELS),

  email: (text: Given): string | null => {
    const email = checkedLine('email', text);
    if (email !== null && !/^[^\s@]+@[^\s@]+$/.test(email)) throw new Refusal('notEmail', [email]);
    return email;
  },
};

export function createUser(
  catalog: AccessCatalog,
  sent: SentUser,
  isClient: (userId: number) => boolean,
): CatalogEvent[] {
  let subjectUserId = catalog.counters.nextUserId;
  while (isClient(subjectUserId) || catalog.people.isAuthor(subjectUserId)) subjectUserId++;

  const { userLevel, ...details } = checkedUser(catalog, { id: subjectUserId, status: UserStatus.Active }, sent);
  return [{ type: 'UserCreated', data: { subjectUserId, status: UserStatus.Active, userLevel, private: details } }];
}

export function updateUser(catalog: AccessCatalog, userId: number, sent: SentUser): CatalogEvent[] {
  const user = knownUser(catalog, userId);
  const updated = checkedUser(catalog, user, sent);
  if (Object.entries(updated).every(([field, value]) => value === valueOf(user, field))) return [];

  const { userLevel, ...details } = updated;
  return [{ type: 'UserUpdated', data: { subjectUserId: userId, status: user.status, userLevel, private: details } }];
}

/** Leave only suspends the assignments. Deactivation ends them, so that someone who returns starts with none. */
export function setUserStatus(catalog: AccessCatalog, userId: number, status: number, now: string): CatalogEvent[] {
  const user = knownUser(catalog, userId);
  if (user.status === status) return [];

  // On a return too, since a deactivation of events version 2 left whatever its clock took for expired.
  const endsAll = status === UserStatus.Inactive || user.status === UserStatus.Inactive;
  return [
    { type: 'UserStatusChanged', data: { subjectUserId: userId, status, userLevel: user.userLevel } },
    ...(endsAll ? endAllOf(catalog, userId, now) : []),
  ];
}

/** A client that was given a user's id afterwards would have its changes put down to that person. */
export function assertMayAuthor({ people, company }: AccessCatalog, userId: number): void {
  if (userId >= FIRST_USER_ID && people.user(userId)) throw new Refusal('authorIsUser', [userId, company]);
}

function checkedUser(
  { people }: AccessCatalog,
  current: Pick<User, 'id' | 'status'> & Partial<User>,
  sent: SentUser,
): PersonalDetails & { userLevel: number } {
  // A body may echo it. To pass over another would leave its sender believing that the user was deactivated.
  if ((sent.status ?? current.status) !== current.status) throw new Refusal('statusByOperation', [current.status]);

  const given = <Field extends keyof SentUser>(field: Field): SentUser[Field] =>
    sent[field] === undefined ? (current as SentUser)[field] : sent[field];
  const name = checked.name(given('name'));
  const email = checkedOfUser.email(given('email'));
  const username = checkedOfUser.username(given('username')) ?? checkedOfUser.username(email);
  if (username === null) throw new Refusal('usernameRequired');
  if ((people.userNamed(username)?.id ?? current.id) !== current.id) throw new Refusal('usernameTaken', [username]);

  return {
    userLevel: checkedOfUser.userLevel(given('userLevel')),
    firstName: checkedOfUser.firstName(given('firstName')),
    name,
    username,
    email,
    mobilePhone: checkedOfUser.mobilePhone(given('mobilePhone')),
  };
}
