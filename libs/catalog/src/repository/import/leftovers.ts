import { STAGES, standingImport, type Catalog, type Template, type Versioned } from '../../catalog.js';
import { isDefinition, sameIdentity } from '../../kinds.js';
import type { Bundle } from '../bundle/bundle.js';
import { bystanderOf } from './bystander.js';
import type { Entry } from './entries.js';

/**
 * Format 1 never renamed or deleted a duty or a module, so targets have leftovers under names that the source has
 * since given to others. This finds the one that is in an entry's way, if the entry can take it over: either it limits
 * and grants alike, or only roles that the bundle is about to replace hold it.
 */
export function leftoverFinder(catalog: Catalog, bundle: Bundle): (entry: Entry) => Versioned | undefined {
  let templateKeys: Set<string | undefined> | undefined;
  const isReplaced = (template: Template): boolean => {
    templateKeys ??= new Set(bundle.roleTemplates.map(({ key }) => key?.toLowerCase()));
    return templateKeys.has(template.key) && standingImport(template) !== undefined;
  };

  return ({ type, name, content }) => {
    const object = catalog.named(type, 'working', name);
    if (!object || !isDefinition(type) || !standingImport(object)?.isByName) return undefined;
    if (sameIdentity(type, content!, object.working)) return object;
    return bystanderOf(catalog, { type, id: object.id }, STAGES, isReplaced) ? undefined : object;
  };
}
