import { isDeepStrictEqual } from 'node:util';
import { isAncestor } from './ancestry.js';
import type { Company } from './company.js';
import { handleIn, handleOf, isSame, spelt } from './objects.js';
import type { Reviews } from './reviews.js';
import type { Shipment } from './shipment.js';

// Each check yields what it finds wrong.

export const PROPERTIES = {
  shown: 'what is in force was shown in some commit',
  forward: 'without force, no promotion takes an object back to an ancestor',
  repeatable: 'a promotion repeated changes nothing',
  complete: 'after a clean promotion, the target has what the commit has',
  faithful: 'a promotion reports what an import of the whole bundle does',
};

export type Property = keyof typeof PROPERTIES;

export function* unshown(company: Company, reviews: Reviews) {
  for (const [handle, { deployed }] of company.items) {
    if (!deployed) continue;
    const inForce = `${company.name} has ${handle} in force as ${spelt(deployed)}`;
    const isShownHere = company.reviews.some((review) => isSame(review.get(handle) ?? null, deployed));
    if (!isShownHere) yield `${inForce}, which none of its own commits showed`;
    if (!reviews.hasShown(company, handle, deployed)) yield `${inForce}, which nobody committed`;

    const held = [...(deployed.dutyIds ?? []).map((id) => `duty ${id}`), `module ${deployed.moduleId}`];
    for (const other of held) if (company.items.get(other)?.deployed === null) yield `${inForce}, without ${other}`;
  }
}

/** The entries that are ancestors of what the target had committed, unless its users had gone back there themselves. */
export function olderEntries(shipment: Shipment) {
  return shipment
    .pairs()
    .filter(({ before, isEntry }) => before && !isEntry(before.working) && !isEntry(before.committed))
    .filter(({ entry, before }) => isAncestor(entry.ancestry, before!.ancestry));
}

export function* takenBack(shipment: Shipment) {
  for (const { item, before, isEntry } of olderEntries(shipment)) {
    if (!isEntry(item!.working)) continue;
    yield `${handleOf(item!)} went from ${spelt(before!.committed)} back to ${spelt(item!.working)}`;
  }
}

export function* changedAgain(report, events) {
  if (!report) yield 'It was refused';
  for (const change of report?.objectChanges ?? []) yield `It reported ${JSON.stringify(change)}`;
  // That one only keeps the request's idempotency key.
  const changes = events.filter(({ type }) => type !== 'RequestChangedNothing');
  for (const { type, data } of changes) yield `It wrote ${type} ${JSON.stringify(data)}`;
}

export function* missing(shipment: Shipment, { kept, unmanaged }) {
  const { target, stages, options } = shipment;
  const others = new Map(target.items);

  for (const { entry, item, before, isEntry } of shipment.pairs()) {
    const handle = item ? handleOf(item) : `the source's ${handleOf(entry)}`;
    others.delete(handle);
    if (options.keepNewer && kept.map(handleIn).includes(handle)) {
      if (item !== before) yield `${handle} is listed as kept, and was touched`;
      continue;
    }
    for (const stage of stages.filter((stage) => !isEntry(item?.[stage]))) {
      yield `${handle} is ${stage} as ${spelt(item?.[stage] ?? null)}, and the commit has ${spelt(entry.committed)}`;
    }
  }

  const listed = unmanaged.map(handleIn);
  for (const handle of listed) if (!others.has(handle)) yield `${handle} is listed as unmanaged, and is in the commit`;
  for (const [handle, item] of others) {
    if (!(item.working ?? item.committed ?? item.deployed)) continue;
    if (!listed.includes(handle)) yield `${handle} is not in the commit, and is not listed as unmanaged`;
    if (options.prune && stages.some((stage) => item[stage])) yield `${handle} was not pruned`;
  }
}

export function* differingReports(promoted, whole) {
  const ofPart = { ...promoted, changes: promoted.objectChanges };
  for (const list of ['changes', 'conflicts', 'overridden', 'kept', 'unmanaged']) {
    if (isDeepStrictEqual(ofPart[list], whole[list])) continue;
    yield `Its ${list} are ${JSON.stringify(ofPart[list])}, and the whole bundle's ${JSON.stringify(whole[list])}`;
  }
}
