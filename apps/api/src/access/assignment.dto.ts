import { checked, MAX_TEXT_LENGTH, type SentAssignment } from '#catalog';
import { Field, zonedTime } from '#rambase';
import { ECHOED_STATUS } from '../http/shared-fields.js';

class AssignedUser {
  static readonly readOnly = ['username', 'userLink'];

  @Field({ type: 'integer', may: 'never be missing' })
  userId!: number;
}

class AssignedRole {
  static readonly readOnly = ['name', 'roleLink'];

  @Field({ type: 'integer', may: 'never be missing' })
  roleId!: number;
}

export class UpdateAssignment {
  static readonly readOnly = [
    'userAssignmentId',
    'statusDescription',
    'isInForce',
    'notInForceBecause',
    'userAssignmentLink',
  ];
  static readonly example: UpdateAssignment = { validTo: '2099-12-31' };

  @Field({
    type: 'text',
    isDate: true,
    docs: { description: 'A date or a time. Default, and for one in the past: now' },
  })
  validFrom?: string | null;

  @Field({
    type: 'text',
    isDate: true,
    docs: { description: 'The last valid day, or the time at which it ends. Default: none' },
  })
  validTo?: string | null;

  @Field({ type: 'text', rule: checked.comment, docs: { maxLength: MAX_TEXT_LENGTH } })
  comment?: string | null;

  @Field({ type: AssignedUser })
  user?: AssignedUser | null;

  @Field({ type: AssignedRole, docs: { description: 'If it is sent, it must be the role in the path' } })
  role?: AssignedRole | null;

  @Field(ECHOED_STATUS)
  status?: number | null;

  // No answer has it, or a body that is sent back with later dates would accept what nobody has looked at.
  @Field({
    type: 'text',
    rule: checked.exceptionReason,
    docs: { maxLength: MAX_TEXT_LENGTH, description: 'Accepts and records that the user gets duties that conflict' },
  })
  exceptionReason?: string | null;
}

export class CreateAssignment extends UpdateAssignment {
  static override readonly example: CreateAssignment = { user: { userId: 1000000 }, comment: 'Joins the warehouse' };

  @Field({ type: AssignedUser, may: 'never be missing', docs: { nullable: false } })
  override user!: AssignedUser;
}

export function assignmentFields(input: UpdateAssignment, timeZone: string): SentAssignment {
  const instantOf = (field: 'validFrom' | 'validTo', ofDate: 'start' | 'end'): string | null | undefined => {
    const text = input[field];
    // XML has only an empty element for null.
    return text === undefined ? undefined : text?.trim() ? zonedTime(field, text, timeZone, ofDate) : null;
  };
  const { comment, exceptionReason, status, user, role } = input;
  const [validFrom, validTo] = [instantOf('validFrom', 'start'), instantOf('validTo', 'end')];
  return { validFrom, validTo, comment, exceptionReason, status, userId: user?.userId, roleId: role?.roleId };
}
