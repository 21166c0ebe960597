import type { RolebookClient } from '#client';
import type { Api } from '../../support/api.js';
import { madeOutOf, NO_ANCESTRY } from './ancestry.js';
import type { Installation } from './installation.js';
import { contentIn, handleOf, isSame, type Content, type Item } from './objects.js';

export type Items = Map<string, Item>;

const OBJECT_EVENT = /(RoleTemplate|Duty|Module)(Created|Updated|Deleted|Imported|Committed|Deployed)$/;

/** One company as its event feed tells it. An item is replaced, never altered, so a copy of the map is a snapshot. */
export class Company {
  api!: Api;
  client!: RolebookClient;
  items: Items = new Map();
  /** By commit id. */
  commits: Items[] = [new Map()];
  /** What a reviewer who has read the commits' differences, up to each one, takes the company to hold. */
  reviews: Map<string, Content>[] = [new Map()];
  position = 0;
  isRestored = false;

  constructor(
    readonly name: string,
    private readonly seed: number,
    private readonly installation: Installation,
  ) {
    Object.assign(this, installation.connect(name + seed));
  }

  get lastCommitId() {
    return this.commits.length - 1;
  }

  live(type: string) {
    return [...this.items.values()].filter((item) => item.type === type && item.working);
  }

  update(handle: string, fields: Partial<Item>) {
    this.items.set(handle, { ...this.items.get(handle)!, ...fields });
  }

  /** Gives the new events. `learn` says what an import did to ancestry: any other commit is the company's own change. */
  async catchUp(learn?: (events) => void) {
    const { events } = await this.api.ok('GET', `/system/events?after=${this.position}&$top=1000`);
    this.position += events.length;
    for (const event of events) this.apply(event, learn === undefined);
    learn?.(events);
    if (events.some(({ type }) => type.endsWith('CommitRecorded'))) this.commits.push(new Map(this.items));
    return events;
  }

  /** Gives the way to restore it. */
  async backUp() {
    const folder = await this.installation.backUp();
    const { items, commits, reviews, position } = this;
    const saved = { items: new Map(items), commits: [...commits], reviews: [...reviews], position };
    return async () => {
      await this.installation.restore(folder);
      Object.assign(this, saved, this.installation.connect(this.name + this.seed), { isRestored: true });
    };
  }

  private apply({ type: eventType, data }, isOwn: boolean) {
    if (eventType.endsWith('TombstoneRecorded')) return this.add(data.objectType, data.objectId, data.key);
    const [, kind, action] = OBJECT_EVENT.exec(eventType) ?? [];
    if (!kind) return;

    const type = kind[0].toLowerCase() + kind.slice(1);
    const handle = handleOf({ type, id: data[`${type}Id`] });
    if (!this.items.has(handle)) this.add(type, data[`${type}Id`], data.key);
    const item = this.items.get(handle)!;

    switch (action) {
      case 'Imported': {
        // Nobody else can know a key that was never committed.
        const known = item.ancestry === NO_ANCESTRY ? item.keys.filter((key) => key !== item.key) : item.keys;
        const asCommitted = item.asCommitted ?? { key: item.key, keys: item.keys };
        return this.update(handle, { key: data.key, keys: [...new Set([...known, data.key])], asCommitted });
      }
      case 'Committed': {
        const committed = contentIn(type, data.version);
        const ancestry = isOwn ? ancestryOfCommit(item, committed) : item.ancestry;
        return this.update(handle, { committed, ancestry, staged: undefined, asCommitted: undefined });
      }
      case 'Deployed':
        return this.update(handle, { deployed: contentIn(type, data.version) });
      default: {
        const staged = ['discard', 'restore'].includes(data.reason) ? undefined : item.staged;
        return this.update(handle, { working: action === 'Deleted' ? null : contentIn(type, data), staged });
      }
    }
  }

  private add(type: string, id: number, key: string) {
    const blank = { working: null, committed: null, deployed: null, ancestry: NO_ANCESTRY };
    this.items.set(handleOf({ type, id }), { type, id, key, keys: [key], ...blank });
  }
}

/** Committing what an import staged is not a change of the company's own. */
function ancestryOfCommit({ ancestry, staged }: Item, content: Content) {
  if (!staged) return madeOutOf(ancestry);
  return isSame(staged.content, content) ? staged.ancestry : madeOutOf(ancestry, staged.ancestry);
}
