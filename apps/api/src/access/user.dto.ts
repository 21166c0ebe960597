import { checkedOfUser, MAX_NAME_LENGTH, USER_LEVELS, type SentUser } from '#catalog';
import { Field } from '#rambase';
import { ECHOED_STATUS, editOf, NAME } from '../http/shared-fields.js';

const LINE = { type: 'text', docs: { maxLength: MAX_NAME_LENGTH } } as const;

class OneTimePassword {
  @Field({ ...LINE, rule: checkedOfUser.email })
  email?: string | null;

  @Field({ ...LINE, rule: checkedOfUser.mobilePhone })
  mobilePhone?: string | null;
}

class Authentication {
  @Field({ type: 'text', rule: checkedOfUser.username, docs: { ...LINE.docs, description: 'Default: the email' } })
  username?: string | null;

  @Field({ type: OneTimePassword })
  oneTimePassword?: OneTimePassword | null;
}

export class CreateUser {
  static readonly readOnly = ['userId', 'statusDescription', 'userLevelDescription', 'userLink'];
  static readonly example: CreateUser = { firstName: 'Ann', name: 'Example', authentication: { username: 'ann' } };

  @Field({ ...LINE, rule: checkedOfUser.firstName })
  firstName?: string | null;

  @Field(NAME)
  name!: string;

  @Field({ type: 'integer', rule: checkedOfUser.userLevel, docs: USER_LEVELS })
  userLevel?: number | null;

  @Field({ type: Authentication })
  authentication?: Authentication | null;

  @Field(ECHOED_STATUS)
  status?: number | null;
}

export class UpdateUser extends editOf(CreateUser, ['firstName', 'status']) {
  static readonly example: UpdateUser = { userLevel: 300 };
}

export function userFields({ authentication, ...fields }: UpdateUser): SentUser {
  const { username, oneTimePassword } = authentication ?? {};
  const contact = oneTimePassword === null ? { email: null, mobilePhone: null } : oneTimePassword;
  return { ...fields, username, ...contact };
}
