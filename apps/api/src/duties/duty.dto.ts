import { checked, DUTY_LEVELS, MAX_NAME_LENGTH } from '#catalog';
import { Field } from '#rambase';
import { DESCRIPTION } from '../role-templates/role-template.dto.js';

const READ_ONLY = ['dutyId', 'requiredUserLevelDescription', 'dutyLink'];

export const NAME = { type: 'text', rule: checked.name, docs: { minLength: 1, maxLength: MAX_NAME_LENGTH } } as const;

const LEVEL = { type: 'integer', rule: checked.dutyLevel, docs: DUTY_LEVELS } as const;

export class CreateDuty {
  static readonly readOnly = READ_ONLY;

  @Field({ ...NAME, may: 'never be missing' })
  name!: string;

  @Field(DESCRIPTION)
  description?: string | null;

  @Field(LEVEL)
  requiredUserLevel?: number | null;
}

export class UpdateDuty {
  static readonly readOnly = READ_ONLY;

  @Field({ ...NAME, may: 'be absent' })
  name?: string;

  @Field(DESCRIPTION)
  description?: string | null;

  @Field({ ...LEVEL, may: 'be absent' })
  requiredUserLevel?: number;
}
