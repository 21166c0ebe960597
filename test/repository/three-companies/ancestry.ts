/**
 * The test's own account of where a version comes from. It shares nothing with the product's lineage.
 * What one commit did to one object is a node of the same shape, whose origins are what it was made out of.
 */
export interface Ancestry {
  /** The changes that made this content: more than one if it was reached in more than one way. */
  origins: Ancestry[];
  /** What it was put in the place of, although it was not made out of it. */
  replaced: Ancestry[];
}

export const NO_ANCESTRY: Ancestry = { origins: [], replaced: [] };

const union = (...lists: Ancestry[][]) => [...new Set(lists.flat())];

function closure(first: Ancestry[], next: (change: Ancestry) => Ancestry[]) {
  const found = new Set(first);
  for (const change of found) for (const earlier of next(change)) found.add(earlier);
  return found;
}

const ancestorsOf = ({ origins }: Ancestry) =>
  closure(
    origins.flatMap((change) => change.origins),
    (change) => change.origins,
  );

const predecessorsOf = ({ origins, replaced }: Ancestry) => {
  const before = (change) => [...change.origins, ...change.replaced];
  return closure([...replaced, ...origins.flatMap(before)], before);
};

/** A version that someone has since forced over its descendant is no longer the older of the two. */
export function isAncestor(a: Ancestry, b: Ancestry) {
  const [ancestors, overtaken] = [ancestorsOf(b), predecessorsOf(a)];
  return a.origins.some((origin) => ancestors.has(origin)) && !b.origins.some((origin) => overtaken.has(origin));
}

const both = (a: Ancestry, b: Ancestry) => ({
  origins: union(a.origins, b.origins),
  replaced: union(a.replaced, b.replaced),
});

export const madeOutOf = (earlier: Ancestry, other = NO_ANCESTRY): Ancestry => ({
  origins: [both(earlier, other)],
  replaced: [],
});

/** Content that was left and then made again is as new as its last making. */
export function sameContent(a: Ancestry, b: Ancestry): Ancestry {
  const { origins, replaced } = both(a, b);
  const earlier = ancestorsOf({ origins, replaced });
  return { origins: origins.filter((origin) => !earlier.has(origin)), replaced };
}

/** Going back forgets what came after, so that the next promotion can roll forward again. */
export function replacing(entry: Ancestry, held: Ancestry): Ancestry {
  if (isAncestor(entry, held)) return entry;
  return { origins: entry.origins, replaced: union(entry.replaced, held.origins, held.replaced) };
}
