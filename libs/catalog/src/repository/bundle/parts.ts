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

/** The entries that are wanted, with the definitions that they refer to. */
export function partOf(bundle: Bundle, wanted: Set<BundleEntry>): Bundle {
  const referredTo = perType(() => new Set<unknown>());
  for (const type of OBJECT_TYPES) {
    const references = FIELDS[type].flatMap(([, { refersTo }]) => refersTo ?? []);
    for (const entry of entriesIn(bundle, type).filter((entry) => wanted.has(entry))) {
      for (const { type, inBundle } of references) {
        for (const name of [valueOf(entry, inBundle)].flat()) referredTo[type].add(name);
      }
    }
  }
  const lists = listsOf((type) =>
    entriesIn(bundle, type).filter(
      (entry) => wanted.has(entry) || (!entry.deleted && referredTo[type].has(entry.name)),
    ),
  );
  return { ...bundle, ...lists };
}

/** The keys that an excerpt has an answer for: those of its entries, and those that the commit lacks. */
export function keysIn(part: Bundle): string[] {
  const entries = OBJECT_TYPES.flatMap((type) => entriesIn(part, type));
  return [...entries.map(({ key }) => key!), ...(part.partial?.lacks ?? [])];
}
