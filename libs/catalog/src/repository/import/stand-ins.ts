import { keysOf } from '../../catalog.js';
import { isDefinition, perType, referencesOf, refersTo } from '../../kinds.js';
import type { AnyVersion } from '../../version.js';
import type { Match } from './matching.js';

/**
 * Whoever gives a duty the name or the key of another in the target changes what every role that holds it means there,
 * and touches none of those roles. So they count as having had a hand in each version that comes to refer to it.
 */
export class StandIns {
  private readonly userIds = perType(() => new Map<number, number[]>());

  note({ entry, object, link }: Match): void {
    if (!object || !isDefinition(entry.type) || entry.key === null) return;
    if (link === 'known' && entry.formerKeys.every((key) => keysOf(object).includes(key))) return;
    const { authors, earlierAuthors, importers } = entry;
    this.userIds[entry.type].set(
      object.id,
      [...authors, ...earlierAuthors, ...importers].map(({ userId }) => userId),
    );
  }

  handsIn({ entry: { type }, object }: Match, version: AnyVersion | null): number[] {
    const hands = referencesOf(type, version).flatMap((reference) => {
      const userIds = this.userIds[reference.type].get(reference.id);
      return userIds && !refersTo(type, object?.deployed ?? null, reference) ? userIds : [];
    });
    return [...new Set(hands)];
  }
}
