import type { Catalog, Stage, Template } from '../../catalog.js';
import { refersTo, type Reference } from '../../kinds.js';
import { holdersOf } from '../../lookups.js';

/** A template that holds a duty or a module at one of these stages, and that the import is not about to replace. */
export function bystanderOf(
  catalog: Catalog,
  definition: Reference,
  stages: readonly Stage[],
  isReplaced: (template: Template) => boolean,
): Template | undefined {
  for (const holder of holdersOf(catalog, definition, 'roleTemplate')) {
    if (stages.some((stage) => refersTo(holder.type, holder[stage], definition)) && !isReplaced(holder)) return holder;
  }
  return undefined;
}
