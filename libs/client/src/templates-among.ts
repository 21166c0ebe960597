import type { NamedObject } from '#contract';

/** The templates in a list of version 2, as version 1 lists them. */
export function templatesAmong<Item extends NamedObject & { authors: unknown }>(
  items: Item[],
): ({ roleTemplateId: number } & Omit<Item, 'objectType' | 'objectId' | 'authors'>)[] {
  return items.flatMap(({ objectType, objectId, authors, ...rest }) =>
    objectType === 'roleTemplate' ? [{ roleTemplateId: objectId, ...rest }] : [],
  );
}
