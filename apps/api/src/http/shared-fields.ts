import { checked, MAX_NAME_LENGTH, MAX_TEXT_LENGTH } from '#catalog';

export const NAME = { type: 'text', rule: checked.name, docs: { minLength: 1, maxLength: MAX_NAME_LENGTH } } as const;

export const DESCRIPTION = { type: 'text', rule: checked.description, docs: { maxLength: MAX_TEXT_LENGTH } } as const;

export const ECHOED_STATUS = {
  type: 'integer',
  docs: { description: 'May be sent back as it was read. An API operation changes it' },
} as const;
