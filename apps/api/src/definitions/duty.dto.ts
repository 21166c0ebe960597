import { checked, DUTY_LEVELS, MAX_DUTIES, MAX_NAME_LENGTH, MAX_PERMISSION_BYTES } from '#catalog';
import { Field } from '#rambase';
import { DESCRIPTION, NAME } from '../http/shared-fields.js';

const READ_ONLY = ['dutyId', 'requiredUserLevelDescription', 'repository', 'dutyLink'];

const LEVEL = { type: 'integer', rule: checked.dutyLevel, docs: DUTY_LEVELS } as const;

const PERMISSIONS = {
  type: 'text',
  isList: true,
  docs: {
    description: `The whole set, such as order:approve. Each has 1 to ${MAX_NAME_LENGTH} characters, and all at most ${MAX_PERMISSION_BYTES} bytes`,
  },
} as const;

const CONFLICTS = {
  type: 'integer',
  isList: true,
  docs: {
    maxItems: MAX_DUTIES,
    description: 'The whole set: the ids of the duties that one person must not hold with it',
  },
} as const;

export class CreateDuty {
  static readonly readOnly = READ_ONLY;
  static readonly example: CreateDuty = {
    name: 'Receive goods',
    requiredUserLevel: 200,
    permissions: ['goods:receive'],
  };

  @Field({ ...NAME, may: 'never be missing' })
  name!: string;

  @Field(DESCRIPTION)
  description?: string | null;

  @Field(LEVEL)
  requiredUserLevel?: number | null;

  @Field(PERMISSIONS)
  permissions?: string[] | null;

  @Field(CONFLICTS)
  conflictsWith?: number[] | null;
}

export class UpdateDuty {
  static readonly readOnly = READ_ONLY;
  static readonly example: UpdateDuty = { description: 'Books deliveries into stock' };

  @Field({ ...NAME, may: 'be absent' })
  name?: string;

  @Field(DESCRIPTION)
  description?: string | null;

  @Field({ ...LEVEL, may: 'be absent' })
  requiredUserLevel?: number;

  @Field({ ...PERMISSIONS, may: 'be absent' })
  permissions?: string[];

  @Field({ ...CONFLICTS, may: 'be absent' })
  conflictsWith?: number[];
}
