import { FIELDS, OBJECT_TYPES, perType } from '../../kinds.js';
import { valueOf } from '../../version.js';
import { entriesIn, listsOf, type Bundle, type BundleEntry } from './bundle.js';

/** Excerpts of one commit, as one. */
export function joinedParts(parts: Bundle[]): Bundle {
  const lacks = [...new Set(parts.flatMap(({ partial }) => partial?.lacks ?? []))];
  const lists = listsOf((type) => {
    const entries = parts.flatMap((part) => entriesIn(part, type));
    return [...new Map(entries.map((entry) => [entry.key, entry])).values()];
  });
  return { ...parts[0]!, partial: { lacks }, ...lists };
}

/** The entries that are wanted, with the definitions that they refer to, and those that these refer to. */
export function partOf(bundle: Bundle, wanted: Set<BundleEntry>): Bundle {
  const named = perType(
    (type) => new Map(entriesIn(bundle, type).flatMap((entry) => (entry.deleted ? [] : [[entry.name, entry]]))),
  );
  // A set is walked to its end, however it grows, and templates go first because nothing refers to them.
  const taken = perType((type) => new Set(entriesIn(bundle, type).filter((entry) => wanted.has(entry))));
  for (const holderType of OBJECT_TYPES.toReversed()) {
    const references = FIELDS[holderType].flatMap(([, { refersTo }]) => refersTo ?? []);
    for (const holder of taken[holderType]) {
      for (const { type, inBundle } of references) {
        const entries = [valueOf(holder, inBundle)].flat().flatMap((name) => named[type].get(name as string) ?? []);
        for (const entry of entries) taken[type].add(entry);
      }
    }
  }
  return { ...bundle, ...listsOf((type) => [...taken[type]]) };
}

/** The keys that an excerpt has an answer for: those of its entries, and those that the commit lacks. */
export function keysIn(part: Bundle): string[] {
  const entries = OBJECT_TYPES.flatMap((type) => entriesIn(part, type));
  return [...entries.map(({ key }) => key!), ...(part.partial?.lacks ?? [])];
}
