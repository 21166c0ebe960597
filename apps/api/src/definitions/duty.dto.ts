import { checked, DUTY_LEVELS } from '#catalog';
import { Field } from '#rambase';
import { DESCRIPTION, NAME } from '../http/text-fields.js';

const READ_ONLY = ['dutyId', 'requiredUserLevelDescription', 'repository', 'dutyLink'];

const LEVEL = { type: 'integer', rule: checked.dutyLevel, docs: DUTY_LEVELS } as const;

export class CreateDuty {
  static readonly readOnly = READ_ONLY;
  static readonly example: CreateDuty = { name: 'Receive goods', requiredUserLevel: 200 };

  @Field({ ...NAME, may: 'never be missing' })
  name!: string;

  @Field(DESCRIPTION)
  description?: string | null;

  @Field(LEVEL)
  requiredUserLevel?: number | null;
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
}
