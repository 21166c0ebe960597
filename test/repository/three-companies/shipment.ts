import type { PromotionOptions } from '#client';
import { madeOutOf, NO_ANCESTRY, replacing, sameContent } from './ancestry.js';
import type { Company, Items } from './company.js';
import { handleIn, handleOf, isSame, spelt, STAGES, type Content, type Item } from './objects.js';

/** One promotion, with the source's commit laid beside the target as it was before. */
export class Shipment {
  readonly before: Items;
  readonly entries: Item[];
  readonly stages: (typeof STAGES)[number][];

  constructor(
    readonly source: Company,
    readonly target: Company,
    readonly options: PromotionOptions & { commitId: number },
  ) {
    this.before = new Map(target.items);
    this.entries = [...source.commits[options.commitId].values()]
      .filter(({ ancestry }) => ancestry !== NO_ANCESTRY)
      .map((item) => ({ ...item, ...item.asCommitted }));
    this.stages = STAGES.slice(0, STAGES.indexOf(options.stage ?? 'deployed') + 1);
  }

  /** For each entry's handle, the target's object that now stands for it: by its key, or else by one that both had. */
  counterparts() {
    const found = new Map<string, Item>();
    const unclaimed = new Set(this.target.items.values());
    const links = [
      (entry, item) => item.key === entry.key,
      (entry, item) => item.keys.includes(entry.key),
      (entry, item) => entry.keys.includes(item.key),
      (entry, item) => entry.keys.some((key) => item.keys.includes(key)),
    ];
    for (const isLinked of links) {
      for (const entry of this.entries.filter((entry) => !found.has(handleOf(entry)))) {
        const item = [...unclaimed].find((item) => isLinked(entry, item));
        if (item && unclaimed.delete(item)) found.set(handleOf(entry), item);
      }
    }
    return found;
  }

  /** Each entry with its counterpart, now and before, and a way to ask whether some content there is the entry's. */
  pairs() {
    const counterparts = this.counterparts();
    const inTarget = (handle) => counterparts.has(handle) && handleOf(counterparts.get(handle)!);
    return this.entries.map((entry) => {
      const item = counterparts.get(handleOf(entry));
      const isEntry = (content: Content = null) => spelt(content) === spelt(entry.committed, inTarget);
      return { entry, item, before: item && this.before.get(handleOf(item)), isEntry };
    });
  }

  /** Gives the target's objects the ancestry that they have after it went through. */
  learn({ kept, unmanaged }) {
    const { target } = this;
    const commits = this.stages.includes('committed');

    for (const { entry, item, before, isEntry } of this.pairs()) {
      if (!item || kept.map(handleIn).includes(handleOf(item))) continue;
      const held = before?.ancestry ?? NO_ANCESTRY;
      const ancestry = (isEntry(before?.committed) ? sameContent : replacing)(entry.ancestry, held);
      const staged = { content: item.working, ancestry };
      const isFree = (key) => ![...target.items.values()].some(({ keys }) => keys.includes(key));
      const keys = [...item.keys, ...entry.keys.filter(isFree)];
      target.update(handleOf(item), commits ? { keys, ancestry, staged: undefined } : { keys, staged });
    }

    // A prune is the target's own change.
    for (const handle of unmanaged.map(handleIn)) {
      const { committed, ancestry } = this.before.get(handle)!;
      if (!isSame(committed, target.items.get(handle)!.committed)) {
        target.update(handle, { ancestry: madeOutOf(ancestry) });
      }
    }
  }
}
