import { Field } from '#rambase';
import { DESCRIPTION, NAME } from '../http/shared-fields.js';

const READ_ONLY = ['moduleId', 'repository', 'moduleLink'];

export class CreateModule {
  static readonly readOnly = READ_ONLY;
  static readonly example: CreateModule = { name: 'Logistics' };

  @Field({ ...NAME, may: 'never be missing' })
  name!: string;

  @Field(DESCRIPTION)
  description?: string | null;
}

export class UpdateModule {
  static readonly readOnly = READ_ONLY;
  static readonly example: UpdateModule = { description: 'Stock and shipping' };

  @Field({ ...NAME, may: 'be absent' })
  name?: string;

  @Field(DESCRIPTION)
  description?: string | null;
}
