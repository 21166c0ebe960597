import { ROLE_TEMPLATE } from '#contract';
import { TEMPLATES } from '#read-model';
import { DUTY_LIST, ONE_DUTY } from '../definitions/operations.js';
import { listOf, type OperationSpec } from '../http/operation.js';
import { TEXT } from '../openapi/schemas.js';
import { API_OPERATION_LIST, ONE_INSTANCE } from '../system/api-operations.js';
import { CopyParameters, CreateRoleTemplate, DutyReference, UpdateRoleTemplate } from './role-template.dto.js';

export const ONE_TEMPLATE = { root: 'roleTemplate', item: ROLE_TEMPLATE };

export const TEMPLATE_OPERATIONS = {
  createTemplate: {
    summary: 'Create a role template',
    needs: ['templates:write'],
    version: 3,
    input: { wrapper: 'roleTemplate', dto: CreateRoleTemplate },
    parameters: {
      $filter: { schema: TEXT, description: 'Only checked, as RamBase does', mayBeEmpty: true },
    },
    status: 201,
    output: ONE_TEMPLATE,
  },
  listTemplates: {
    summary: 'List role templates',
    needs: ['templates:read'],
    version: 5,
    ...listOf('roleTemplates', ROLE_TEMPLATE, TEMPLATES, 80),
  },
  readTemplate: {
    summary: 'Read a role template',
    needs: ['templates:read'],
    version: 5,
    takesAsOf: true,
    output: ONE_TEMPLATE,
  },
  updateTemplate: {
    summary: 'Change the fields that are sent',
    needs: ['templates:write'],
    version: 4,
    input: { wrapper: 'roleTemplate', dto: UpdateRoleTemplate },
    output: ONE_TEMPLATE,
  },
  deleteTemplate: { summary: 'Delete the working copy', needs: ['templates:write'], status: 202 },

  addDuty: {
    summary: 'Add a duty to a role template',
    needs: ['templates:write'],
    version: 2,
    input: { wrapper: 'duty', dto: DutyReference },
    status: 201,
    output: ONE_DUTY,
  },
  listHeldDuties: { summary: "List a role template's duties", needs: ['templates:read'], ...DUTY_LIST },
  removeDuty: { summary: 'Remove a duty from a role template', needs: ['templates:write'], status: 202 },

  listTemplateOperations: {
    summary: 'List what can be run on a role template',
    needs: ['templates:read'],
    ...API_OPERATION_LIST,
  },
  copyTemplate: {
    summary: 'Copy a role template, with its duties',
    needs: ['templates:write'],
    input: { wrapper: 'parameters', dto: CopyParameters, isOptional: true },
    output: ONE_INSTANCE,
  },
} satisfies Record<string, OperationSpec>;
