import { checked } from '../fields.js';
import type { DefinitionKind } from '../kind.js';
import { Refusal } from '../refusal.js';
import { checkedPermissions } from './permissions.js';

export const DUTY: DefinitionKind<'duty'> = {
  eventPrefix: 'Duty',
  idField: 'dutyId',
  list: 'duties',
  fields: {
    name: { check: checked.name },
    description: { check: checked.description },
    requiredUserLevel: { check: checked.dutyLevel, limitsAccess: true },
    permissions: { check: checkedPermissions, isList: true, grantsAccess: true },
    conflictsWith: {
      check: checked.conflictsWith,
      isList: true,
      grantsAccess: true,
      refersTo: { type: 'duty', inBundle: 'conflictsWith' },
    },
  },
  notFound: 'dutyNotFound',
  nameTaken: 'dutyNameTaken',
  gone: 'dutyGone',
  inUse: { roleTemplate: 'dutyInUse', duty: 'dutyInConflictList' },
  misfit: ({ name, requiredUserLevel }, template) =>
    requiredUserLevel > template.requiredUserLevel
      ? new Refusal('dutyAboveLevel', [name, requiredUserLevel, template.name, template.requiredUserLevel])
      : undefined,
};
