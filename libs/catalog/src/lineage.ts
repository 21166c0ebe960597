import { Refusal } from './refusal.js';

/** A company of one log. */
export interface BundleSource {
  logId: string;
  company: string;
}

export const sourceKey = ({ logId, company }: BundleSource): string => `${logId}/${company}`.toLowerCase();

/**
 * What a version descends from, as version vectors such as `5b9e6a1c4f83/DEV@3 5b9e6a1c4f83/TEST@1`: the last commit
 * in each company that changed it. A last `?` says that it has ancestors which nobody recorded.
 * There is more than one vector where the same content was reached in more than one way.
 */
export type Lineage = string[];

export type Order = 'same' | 'newer' | 'older' | 'diverged' | 'unknown';

export const GAP = '?';

const MAX_VECTORS = 100;
const MAX_STAMPS = 100;
const STAMP = /^[\da-f]{12}\/[\w%.!~*'()-]{1,2400}@[1-9]\d{0,9}$/;

interface Vector {
  commits: Map<string, number>;
  hasGap: boolean;
}

/** A restored log has a new id, so its commits never pass for those that it lost. */
export function stampOf({ logId, company }: BundleSource, commitId: number): string {
  return `${logId.slice(-12).toLowerCase()}/${encodeURIComponent(company.toUpperCase().toWellFormed())}@${commitId}`;
}

function parse(text: string): Vector {
  const parts = text.split(' ');
  const stamps = parts.filter((part) => part !== GAP).map((stamp) => stamp.split('@'));
  return { commits: new Map(stamps.map(([origin, commit]) => [origin!, Number(commit)])), hasGap: parts.includes(GAP) };
}

function print({ commits, hasGap }: Vector): string {
  const stamps = [...commits].map(([origin, commit]) => `${origin}@${commit}`).sort();
  return (hasGap ? [...stamps, GAP] : stamps).join(' ');
}

const commitIn = ({ commits }: Vector, origin: string): number => commits.get(origin) ?? 0;

const covers = (a: Vector, b: Vector): boolean => [...b.commits].every(([origin, id]) => commitIn(a, origin) >= id);

function joined(lineage: Lineage): Vector {
  const vectors = lineage.map(parse);
  const commits = new Map<string, number>();
  for (const [origin, commit] of vectors.flatMap((vector) => [...vector.commits])) {
    commits.set(origin, Math.max(commit, commits.get(origin) ?? 0));
  }
  return { commits, hasGap: vectors.length > 0 && vectors.every((vector) => vector.hasGap) };
}

export const hasGap = (lineage: Lineage): boolean => joined(lineage).hasGap;

export const hasStamps = (lineage: Lineage): boolean => lineage.some((vector) => vector !== GAP);

export const sameLineage = (a: Lineage, b: Lineage): boolean => a.join() === b.join();

/** All of a lineage in one vector. */
export const summaryOf = (lineage: Lineage): string => print(joined(lineage));

export const descendsFrom = (lineage: Lineage, vector: string): boolean => covers(joined(lineage), parse(vector));

/** The lineage of a version that a commit makes out of one with this lineage. */
export function advanced(lineage: Lineage, stamp: string): Lineage {
  if (lineage.length === 0) return [stamp];
  return [print({ ...joined([...lineage, stamp]), hasGap: hasGap(lineage) })];
}

/** The lineage of content that was reached in both these ways. */
export function merged(a: Lineage, b: Lineage): Lineage {
  if (sameLineage(a, b)) return a;
  const vectors = [...new Set([...a, ...b])].map(parse);
  return vectors
    .filter((vector) => !vectors.some((other) => supersedes(other, vector)))
    .map(print)
    .sort();
}

/** A vector that only adds companies does not: the shorter one is what later versions from elsewhere descend from. */
function supersedes(a: Vector, b: Vector): boolean {
  if (a === b || !covers(a, b)) return false;
  if (b.commits.size === 0 || (covers(b, a) && b.hasGap)) return true;
  return [...b.commits].some(([origin, commit]) => commitIn(a, origin) > commit);
}

/** How an entry's lineage stands to the one that is held. */
export function compared(entry: Lineage, held: Lineage): Order {
  if (!hasStamps(entry) || !hasStamps(held)) return 'unknown';

  const [theirs, ours] = [joined(entry), joined(held)];
  if (covers(theirs, ours)) return covers(ours, theirs) ? 'same' : 'newer';
  if (covers(ours, theirs)) return 'older';

  const [isNewer, isOlder] = [followsOneWay(theirs, held), followsOneWay(ours, entry)];
  if (isNewer !== isOlder) return isNewer ? 'newer' : 'older';
  return theirs.hasGap || ours.hasGap ? 'unknown' : 'diverged';
}

/** Descends from one of a lineage's vectors, and from no halfway point of another, which was since changed again. */
function followsOneWay(vector: Vector, lineage: Lineage): boolean {
  const unseen = [...joined(lineage).commits].filter(([origin, commit]) => commitIn(vector, origin) < commit);
  return lineage
    .map(parse)
    .some((way) => covers(vector, way) && unseen.every(([at]) => commitIn(vector, at) === commitIn(way, at)));
}

/**
 * The lineage of an entry that has replaced other content. It is the entry's own, so that its successors follow it.
 * Unless it went back, it also supersedes what it replaced, so that it can follow that wherever it was shipped.
 */
export function succeeding(entry: Lineage, held: Lineage): Lineage {
  if (sameLineage(entry, held) || hasGap(entry) || hasGap(held) || compared(entry, held) === 'older') return entry;
  const theirs = joined(entry);
  const commits = new Map([...joined(held).commits, ...theirs.commits]);
  return commits.size === theirs.commits.size ? entry : merged(entry, [print({ commits, hasGap: false })]);
}

/** Whether all that is known of a version is that a format 1 bundle brought it, of a commit within this vector. */
export function isOnlyKnownFrom(lineage: Lineage, vector: string): boolean {
  const bundle = parse(vector);
  return hasGap(lineage) && lineage.map(parse).some((way) => way.commits.size === 1 && covers(bundle, way));
}

export function checkedVector(text: string): string {
  const stamps = text.replace(/ \?$/, '').split(' ');
  const isValid = stamps.length <= MAX_STAMPS && stamps.every((stamp) => STAMP.test(stamp));
  if (!isValid || parse(text).commits.size !== stamps.length) throw new Refusal('badLineage', [text]);
  return print(parse(text));
}

export function checkedLineage(given: string[]): Lineage {
  if (given.length > MAX_VECTORS) throw new Refusal('badLineage', [given.join(', ')]);
  return merged([], given.map(checkedVector));
}
