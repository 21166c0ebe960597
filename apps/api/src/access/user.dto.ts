import { checkedOfUser, MAX_NAME_LENGTH, USER_LEVELS, type SentUser } from '#catalog';
import { Field } from '#rambase';
import { ECHOED_STATUS, NAME } from '../http/shared-fields.js';

const READ_ONLY = ['userId', 'statusDescription', 'userLevelDescription', 'userLink'];

const LINE = { type: 'text', docs: { maxLength: MAX_NAME_LENGTH } } as const;
const FIRST_NAME = { ...LINE, rule: checkedOfUser.firstName };
const LEVEL = { type: 'integer', rule: checkedOfUser.userLevel, docs: USER_LEVELS } as const;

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
  static readonly readOnly = READ_ONLY;
  static readonly example: CreateUser = { firstName: 'Ann', name: 'Example', authentication: { username: 'ann' } };

  @Field(FIRST_NAME)
  firstName?: string | null;

  @Field({ ...NAME, may: 'never be missing' })
  name!: string;

  @Field(LEVEL)
  userLevel?: number | null;

  @Field({ type: Authentication })
  authentication?: Authentication | null;

  @Field(ECHOED_STATUS)
  status?: number | null;
}

/** A null level is refused here: taking it for the default would quietly raise a portal user. */
export class UpdateUser {
  static readonly readOnly = READ_ONLY;
  static readonly example: UpdateUser = { userLevel: 300 };

  @Field(FIRST_NAME)
  firstName?: string | null;

  @Field({ ...NAME, may: 'be absent' })
  name?: string;

  @Field({ ...LEVEL, may: 'be absent' })
  userLevel?: number;

  @Field({ type: Authentication, may: 'be absent' })
  authentication?: Authentication;

  @Field(ECHOED_STATUS)
  status?: number | null;
}

export function userFields({ authentication, ...fields }: CreateUser | UpdateUser): SentUser {
  const { username, oneTimePassword } = authentication ?? {};
  const contact = oneTimePassword === null ? { email: null, mobilePhone: null } : oneTimePassword;
  return { ...fields, username, ...contact };
}
