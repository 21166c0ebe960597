import type { Ancestry } from './ancestry.js';

export const KINDS = {
  module: { path: '/system/modules', fields: ['name', 'description'] },
  duty: { path: '/system/duties', fields: ['name', 'description', 'requiredUserLevel'] },
  roleTemplate: {
    path: '/system/role-templates',
    fields: ['name', 'description', 'type', 'requiredUserLevel', 'moduleId', 'dutyIds'],
  },
};

export const TYPES = Object.keys(KINDS);
export const STAGES = ['working', 'committed', 'deployed'] as const;

/** `null` for what is deleted or does not exist yet. */
export type Content = { name: string; moduleId?: number | null; dutyIds?: number[] } | null;

/** A template, a duty or a module in one company. */
export interface Item extends Record<(typeof STAGES)[number], Content> {
  type: string;
  id: number;
  key: string;
  /** Every key that it is known to have gone by, here or where it came from. */
  keys: string[];
  /** The keys that it is shipped under, while others wait in the working copy. */
  asCommitted?: Pick<Item, 'key' | 'keys'>;
  /** The committed version's. */
  ancestry: Ancestry;
  /** An import that went no further than the working copy. */
  staged?: { content: Content; ancestry: Ancestry };
}

/** Ids are counted per type. */
export const handleOf = ({ type, id }) => `${type} ${id}`;

export const handleIn = ({ objectType, objectId }) => handleOf({ type: objectType, id: objectId });

export const contentIn = (type: string, data) =>
  data && (Object.fromEntries(KINDS[type].fields.map((field) => [field, data[field]])) as Content);

/** Content as text that can be compared across companies, with a label in place of each id that it refers to. */
export function spelt(content: Content, labelOf: (handle: string) => unknown = String) {
  if (!content?.dutyIds) return JSON.stringify(content);
  const { moduleId, dutyIds, ...rest } = content;
  const duties = dutyIds.map((id) => labelOf(`duty ${id}`)).sort();
  return JSON.stringify({ ...rest, module: moduleId && labelOf(`module ${moduleId}`), duties });
}

export const isSame = (a: Content, b: Content) => spelt(a) === spelt(b);
