import { hasUsers } from '../../access/lookups.js';
import type { Catalog, Versioned } from '../../catalog.js';
import { grantsAnything } from '../../kinds.js';
import { nameKey } from '../../names.js';
import { Refusal } from '../../refusal.js';

/**
 * For an object that a bundle means by its name alone. If that name is not in force, whoever may edit a draft could
 * steer the import to another role or duty, and so to other people.
 */
export function draftNameConflicts(catalog: Catalog, { type, id, working, deployed }: Versioned): Refusal[] {
  const isRenamed = working && deployed && nameKey(working.name) !== nameKey(deployed.name);
  const bearsOnAccess = type !== 'module' && (hasUsers(catalog) || grantsAnything(type, deployed));
  return isRenamed && bearsOnAccess
    ? [new Refusal('nameNotInForce', [working.name, id, deployed.name]).about(type)]
    : [];
}
