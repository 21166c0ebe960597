import { checked, MAX_DUTIES, TEMPLATE_LEVELS, TEMPLATE_TYPES, type SentFields } from '#catalog';
import { ApiError, DUTY } from '#contract';
import { Field } from '#rambase';
import { DESCRIPTION, editOf, NAME } from '../http/shared-fields.js';

const NAME_DOCS = { ...NAME.docs, example: 'Warehouse manager' };

class ModuleReference {
  static readonly readOnly = ['moduleLink'];

  @Field({ type: 'integer' })
  moduleId?: number | null;

  @Field({ type: 'text', docs: { description: 'Ignored beside moduleId, and refused without it' } })
  name?: string | null;
}

export class CreateRoleTemplate {
  static readonly readOnly = [
    'roleTemplateId',
    'status',
    'statusDescription',
    'typeDescription',
    'requiredUserLevelDescription',
    'repository',
    'scope',
    'scopeDescription',
    'isChanged',
    'changedBy',
    'isPendingDeployment',
    'roleTemplateLink',
  ];
  static readonly example: CreateRoleTemplate = { name: 'Stock controller', type: 1, requiredUserLevel: 200 };

  @Field({ ...NAME, rule: checked.templateName, docs: NAME_DOCS })
  name!: string;

  @Field(DESCRIPTION)
  description?: string | null;

  @Field({ type: 'integer', rule: checked.templateType, docs: TEMPLATE_TYPES })
  type?: number | null;

  @Field({ type: 'integer', rule: checked.templateLevel, docs: TEMPLATE_LEVELS })
  requiredUserLevel?: number | null;

  @Field({ type: ModuleReference })
  requiredModule?: ModuleReference | null;

  @Field({
    type: 'integer',
    isList: true,
    docs: { maxItems: MAX_DUTIES, description: 'The whole set' },
  })
  dutyIds?: number[] | null;
}

export class UpdateRoleTemplate extends editOf(CreateRoleTemplate, ['description', 'requiredModule']) {
  static readonly example: UpdateRoleTemplate = { description: 'Keeps the stock right' };
}

export class CopyParameters {
  static readonly example: CopyParameters = { name: 'Senior stock controller' };

  // The rule asks for it, so that an operation which does not apply is refused as that.
  @Field({ type: 'text', docs: { ...NAME_DOCS, required: true } })
  name!: string;
}

export class DutyReference {
  static readonly example: DutyReference = { dutyId: 100000 };
  static readonly readOnly = Object.keys(DUTY.shape).filter((field) => field !== 'dutyId');

  @Field({ type: 'integer', may: 'never be missing' })
  dutyId!: number;
}

export function templateFields(input: UpdateRoleTemplate): SentFields<'roleTemplate'> {
  const { name, description, type, requiredUserLevel, requiredModule, dutyIds } = input;
  // Ignoring the name here would quietly make a role that requires no module.
  if (requiredModule?.name && requiredModule.moduleId === undefined) {
    throw new ApiError('required', ['requiredModule.moduleId']);
  }
  const moduleId = requiredModule === null ? null : requiredModule?.moduleId;
  return { name, description, type, requiredUserLevel, moduleId, dutyIds };
}
