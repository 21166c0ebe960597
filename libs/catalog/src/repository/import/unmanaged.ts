import type { Catalog, Versioned } from '../../catalog.js';
import { KINDS, OBJECT_TYPES } from '../../kinds.js';
import type { ObjectType } from '../../version.js';
import type { Bundle } from '../bundle/bundle.js';

/** What the target has and the source as a whole lacks. What a bundle merely leaves out is never among it. */
export function unmanagedIn(catalog: Catalog, bundle: Bundle, mentioned: Record<ObjectType, Set<number>>): Versioned[] {
  if (bundle.formatVersion === 1) return [];

  return OBJECT_TYPES.filter((type) => bundle[KINDS[type].list]).flatMap((type) => {
    const ids = bundle.partial ? lackedIds(catalog, type, bundle.partial.lacks ?? []) : catalog.liveIds(type);
    const objects = ids.filter((id) => !mentioned[type].has(id)).map((id) => catalog.object(type, id)!);
    return objects.filter(({ working, committed, deployed }) => working ?? committed ?? deployed);
  });
}

/** That the source lacks one of an object's former keys says nothing of its present one. */
function lackedIds(catalog: Catalog, type: ObjectType, keys: string[]): number[] {
  const ids = [...new Set(keys.map((key) => key.toLowerCase()))].flatMap((key) => {
    const [object] = catalog.keyed(type, key);
    return object?.key === key ? [object.id] : [];
  });
  return ids.sort((a, b) => a - b);
}
