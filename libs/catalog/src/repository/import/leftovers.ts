import { STAGES, standingImport, type Catalog, type Versioned } from '../../catalog.js';
import { isDefinition, refersTo, sameLimits } from '../../kinds.js';
import type { Bundle } from '../bundle/bundle.js';
import type { Entry } from './entries.js';

/**
 * Format 1 never renamed or deleted a duty or a module, so targets have leftovers under names that the source has
 * since given to others. This finds the one that is in an entry's way, if the entry can take it over: either it limits
 * access alike, or only roles that the bundle is about to replace hold it.
 */
export function leftoverFinder(catalog: Catalog, bundle: Bundle): (entry: Entry) => Versioned | undefined {
  let templateKeys: Set<string | undefined> | undefined;

  return ({ type, name, content }) => {
    const object = catalog.named(type, 'working', name);
    if (!object || !isDefinition(type) || !standingImport(object)?.isByName) return undefined;
    if (sameLimits(type, content!, object.working!)) return object;

    templateKeys ??= new Set(bundle.roleTemplates.map(({ key }) => key?.toLowerCase()));
    for (const holder of catalog.holders({ type, id: object.id })) {
      const holds = STAGES.some((stage) => refersTo(holder[stage], { type, id: object.id }));
      if (holds && !(templateKeys.has(holder.key) && standingImport(holder))) return undefined;
    }
    return object;
  };
}
