import type { ObjectId, Stage } from './catalog.js';
import type { CatalogEvent, Creation, Importing, Reason, Staging } from './events.js';
import { KINDS, OBJECT_TYPES, versionIn } from './kinds.js';
import { valueOf, type AnyVersion } from './version.js';

/** Every type of object has the same six events. */
interface ActionData {
  Created: AnyVersion & Creation;
  Updated: AnyVersion & { reason: Reason };
  Deleted: { name: string; reason: Reason };
  Committed: Staging<AnyVersion>;
  Deployed: Staging<AnyVersion>;
  Imported: Importing;
}

type Action = keyof ActionData;

/** An event about one object, whatever its type. */
export type ObjectEvent = { [A in Action]: ObjectId & { action: A; data: ActionData[A] } }[Action];

const ACTIONS: Action[] = ['Created', 'Updated', 'Deleted', 'Committed', 'Deployed', 'Imported'];

const MEANINGS = new Map(
  OBJECT_TYPES.flatMap((type) => ACTIONS.map((action) => [KINDS[type].eventPrefix + action, { type, action }])),
);

export function eventAbout<A extends Action>({ type, id }: ObjectId, action: A, data: ActionData[A]): CatalogEvent {
  const { eventPrefix, idField } = KINDS[type];
  return { type: eventPrefix + action, data: { [idField]: id, ...data } } as unknown as CatalogEvent;
}

export function asObjectEvent({ type: eventType, data }: CatalogEvent): ObjectEvent | undefined {
  const meaning = MEANINGS.get(eventType);
  if (!meaning) return undefined;
  const { type, action } = meaning;
  return { type, id: valueOf(data, KINDS[type].idField), action, data } as ObjectEvent;
}

export const stagedVersion = ({ type, data }: ObjectId & { data: Staging<AnyVersion> }): AnyVersion | null =>
  data.version && versionIn(type, data.version);

/** The stage that an event moves, and the version that it leaves there. */
export function moveOf(event: ObjectEvent): { stage: Stage; version: AnyVersion | null } | undefined {
  switch (event.action) {
    case 'Created':
    case 'Updated':
      return { stage: 'working', version: versionIn(event.type, event.data) };
    case 'Deleted':
      return { stage: 'working', version: null };
    case 'Committed':
      return { stage: 'committed', version: stagedVersion(event) };
    case 'Deployed':
      return { stage: 'deployed', version: stagedVersion(event) };
    case 'Imported':
      return undefined;
  }
}
