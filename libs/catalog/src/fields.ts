import { mayBeName, nameKey } from './names.js';
import { Refusal } from './refusal.js';
import { idSet } from './version.js';

export const UserLevel = { PortalUser: 100, User: 200, Partner: 300, Administrator: 500 } as const;
export const TemplateType = { Company: 1, OrganizationalUnit: 2 } as const;

export interface Range {
  minimum: number;
  maximum: number;
}

export const TEMPLATE_LEVELS: Range = { minimum: UserLevel.User, maximum: UserLevel.Administrator };
export const DUTY_LEVELS: Range = { minimum: UserLevel.PortalUser, maximum: UserLevel.Administrator };
export const TEMPLATE_TYPES: Range = { minimum: TemplateType.Company, maximum: TemplateType.OrganizationalUnit };
export const MAX_NAME_LENGTH = 200;
export const MAX_TEXT_LENGTH = 4000;
export const MAX_DUTIES = 1000;

// Besides controls: half a surrogate pair and the two non-characters, which neither UTF-8 nor XML can carry.
const NOT_IN_A_NAME = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u;
const NOT_IN_A_TEXT = /(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/u;

export type Given = string | null | undefined;

function checkedText(field: string, text: string, maxLength: number, forbidden: RegExp): string {
  const character = forbidden.exec(text)?.[0];
  if (character !== undefined) {
    const code = character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    throw new Refusal('forbiddenCharacter', [field, `U+${code}`]);
  }
  const isTooLong = text.length > 2 * maxLength || (text.length > maxLength && [...text].length > maxLength);
  if (isTooLong) throw new Refusal('tooLong', [field, maxLength]);
  return text;
}

/** A short text on one line, trimmed and otherwise as it was given. */
export function checkedLine(field: string, given: Given): string | null {
  return checkedText(field, (given ?? '').trim(), MAX_NAME_LENGTH, NOT_IN_A_NAME) || null;
}

/** Whether it could be part of such a text. SQLite would take some others for one that is. */
export const isLine = (text: string): boolean =>
  text !== '' && text.length <= 2 * MAX_NAME_LENGTH && !NOT_IN_A_NAME.test(text);

/** `null` if nothing of it is visible. */
export function nameOrNull(field: string, given: Given): string | null {
  const text = (given ?? '').trim();
  const name = checkedLine(field, mayBeName(text) ? text.normalize('NFC') : text);
  return name && nameKey(name) ? name : null;
}

function checkedName(given: Given, missing: () => Refusal): string {
  const name = nameOrNull('name', given);
  if (name === null) throw missing();
  return name;
}

export function within(field: string, value: number, { minimum, maximum }: Range): number {
  if (value < minimum || value > maximum) throw new Refusal('outOfRange', [field, minimum, maximum]);
  return value;
}

/** Each field's rule: it returns the value to store, or refuses. */
export const checked = {
  templateName: (name: Given): string => checkedName(name, () => new Refusal('templateNameRequired')),

  name: (name: Given): string => checkedName(name, () => new Refusal('required', ['name'])),

  authorName: (name: Given): string | null => (name ? checkedText('name', name, MAX_NAME_LENGTH, NOT_IN_A_NAME) : null),

  description: (text: Given): string | null =>
    text ? checkedText('description', text, MAX_TEXT_LENGTH, NOT_IN_A_TEXT) : null,

  comment: (text: Given): string | null => (text ? checkedText('comment', text, MAX_TEXT_LENGTH, NOT_IN_A_TEXT) : null),

  exceptionReason: (text: Given): string | null =>
    checkedText('exceptionReason', (text ?? '').trim(), MAX_TEXT_LENGTH, NOT_IN_A_TEXT) || null,

  message: (text: Given): string => {
    if (!text?.trim()) throw new Refusal('required', ['message']);
    return checkedText('message', text.trim(), MAX_TEXT_LENGTH, NOT_IN_A_TEXT);
  },

  templateLevel: (level?: number | null): number =>
    within('requiredUserLevel', level ?? UserLevel.User, TEMPLATE_LEVELS),

  dutyLevel: (level?: number | null): number => within('requiredUserLevel', level ?? UserLevel.User, DUTY_LEVELS),

  commitId: (id: number): number => within('commitId', id, { minimum: 1, maximum: 2 ** 31 - 1 }),

  templateType: (type?: number | null): number => within('type', type ?? TemplateType.Company, TEMPLATE_TYPES),

  moduleId: (id?: number | null): number | null => id ?? null,

  dutyIds: (ids?: number[] | null): number[] => {
    const dutyIds = idSet(ids ?? []);
    if (dutyIds.length > MAX_DUTIES) throw new Refusal('tooManyDuties', [MAX_DUTIES]);
    return dutyIds;
  },

  conflictsWith: (ids?: number[] | null): number[] => {
    const dutyIds = idSet(ids ?? []);
    within('conflictsWith.length', dutyIds.length, { minimum: 0, maximum: MAX_DUTIES });
    return dutyIds;
  },
};

/** A name from the settings, which no rule has checked, made fit for a bundle. */
export function asAuthorName(name: string | undefined): string | null {
  return name?.slice(0, MAX_NAME_LENGTH).replace(new RegExp(NOT_IN_A_NAME, 'gu'), '\uFFFD') ?? null;
}
