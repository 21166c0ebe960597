import { checked, DUTY_LEVELS, MAX_DUTIES, MAX_NAME_LENGTH, MAX_PERMISSION_BYTES } from '#catalog';
import { Field } from '#rambase';
import { DESCRIPTION, editOf, NAME } from '../http/shared-fields.js';

export class CreateDuty {
  static readonly readOnly = ['dutyId', 'requiredUserLevelDescription', 'repository', 'dutyLink'];
  static readonly example: CreateDuty = {
    name: 'Receive goods',
    requiredUserLevel: 200,
    permissions: ['goods:receive'],
  };

  @Field(NAME)
  name!: string;

  @Field(DESCRIPTION)
  description?: string | null;

  @Field({ type: 'integer', rule: checked.dutyLevel, docs: DUTY_LEVELS })
  requiredUserLevel?: number | null;

  @Field({
    type: 'text',
    isList: true,
    docs: {
      description: `The whole set, such as order:approve. Each has 1 to ${MAX_NAME_LENGTH} characters, and all at most ${MAX_PERMISSION_BYTES} bytes`,
    },
  })
  permissions?: string[] | null;

  @Field({
    type: 'integer',
    isList: true,
    docs: {
      maxItems: MAX_DUTIES,
      description: 'The whole set: the ids of the duties that one person must not hold with it',
    },
  })
  conflictsWith?: number[] | null;
}

export class UpdateDuty extends editOf(CreateDuty, ['description']) {
  static readonly example: UpdateDuty = { description: 'Books deliveries into stock' };
}

export class CreateModule {
  static readonly readOnly = ['moduleId', 'repository', 'moduleLink'];
  static readonly example: CreateModule = { name: 'Logistics' };

  @Field(NAME)
  name!: string;

  @Field(DESCRIPTION)
  description?: string | null;
}

export class UpdateModule extends editOf(CreateModule, ['description']) {
  static readonly example: UpdateModule = { description: 'Stock and shipping' };
}
