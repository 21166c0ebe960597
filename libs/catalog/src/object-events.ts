import type { ObjectId, Stage } from './catalog.js';
import type { CatalogEvent, Creation, EventType, Importing, Reason, Staging } from './events.js';
import { KINDS, OBJECT_TYPES, versionIn } from './kinds.js';
import { valueOf, type AnyVersion, type ObjectType } from './version.js';

/** Every type of object has the same six events. */
export interface ActionData {
  Created: AnyVersion & Creation;
  Updated: AnyVersion & { reason: Reason };
  Deleted: { name: string; reason: Reason };
  Committed: Staging<AnyVersion>;
  Deployed: Staging<AnyVersion>;
  Imported: Importing;
}

export type Action = keyof ActionData;

export const OBJECT_EVENTS = {
  Created: { roleTemplate: 'RoleTemplateCreated', duty: 'DutyCreated', module: 'ModuleCreated' },
  Updated: { roleTemplate: 'RoleTemplateUpdated', duty: 'DutyUpdated', module: 'ModuleUpdated' },
  Deleted: { roleTemplate: 'RoleTemplateDeleted', duty: 'DutyDeleted', module: 'ModuleDeleted' },
  Committed: { roleTemplate: 'RoleTemplateCommitted', duty: 'DutyCommitted', module: 'ModuleCommitted' },
  Deployed: { roleTemplate: 'RoleTemplateDeployed', duty: 'DutyDeployed', module: 'ModuleDeployed' },
  Imported: { roleTemplate: 'RoleTemplateImported', duty: 'DutyImported', module: 'ModuleImported' },
} as const satisfies Record<Action, Record<ObjectType, EventType>>;

export type ObjectEventType<A extends Action = Action> = (typeof OBJECT_EVENTS)[A][ObjectType];

/** An event about one object, whatever its type. */
export type ObjectEvent<A extends Action = Action> = {
  [One in A]: ObjectId & { action: One; data: ActionData[One] };
}[A];

const MEANINGS = new Map<string, { type: ObjectType; action: Action }>();
for (const action of Object.keys(OBJECT_EVENTS) as Action[]) {
  for (const type of OBJECT_TYPES) MEANINGS.set(OBJECT_EVENTS[action][type], { type, action });
}

export const actionOf = (eventType: string): Action | undefined => MEANINGS.get(eventType)?.action;

export function eventAbout<A extends Action>({ type, id }: ObjectId, action: A, data: ActionData[A]): CatalogEvent {
  return { type: OBJECT_EVENTS[action][type], data: { [KINDS[type].idField]: id, ...data } } as unknown as CatalogEvent;
}

export function asObjectEvent({ type: eventType, data }: CatalogEvent): ObjectEvent | undefined {
  const meaning = MEANINGS.get(eventType);
  if (!meaning) return undefined;
  const { type, action } = meaning;
  return { type, id: valueOf(data, KINDS[type].idField), action, data } as ObjectEvent;
}

/** The stage that an event moves, and the version that it leaves there. */
type StageMove = { stage: Stage; version: AnyVersion | null };

/** `evolve` makes these moves, and an object's history keeps them, to answer `asOf`. */
const STAGE_MOVES: { [A in Action]: (type: ObjectType, data: ActionData[A]) => StageMove | undefined } = {
  Created: (type, data) => ({ stage: 'working', version: versionIn(type, data) }),
  Updated: (type, data) => ({ stage: 'working', version: versionIn(type, data) }),
  Deleted: () => ({ stage: 'working', version: null }),
  Committed: (type, { version }) => ({ stage: 'committed', version: version && versionIn(type, version) }),
  Deployed: (type, { version }) => ({ stage: 'deployed', version: version && versionIn(type, version) }),
  Imported: () => undefined,
};

export const moveOf = <A extends Action>({ action, type, data }: ObjectEvent<A>): StageMove | undefined =>
  STAGE_MOVES[action](type, data);
