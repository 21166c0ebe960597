import { checked } from '../fields.js';
import type { DefinitionKind } from '../kind.js';

export const MODULE: DefinitionKind<'module'> = {
  eventPrefix: 'Module',
  idField: 'moduleId',
  list: 'modules',
  fields: { name: { check: checked.name }, description: { check: checked.description } },
  notFound: 'moduleNotFound',
  nameTaken: 'moduleNameTaken',
  gone: 'moduleGone',
  inUse: { roleTemplate: 'moduleInUse' },
};
