import type { EventData } from '#catalog';
import type { StoredCatalog } from './stored-catalog.js';

export type Restore = Pick<EventData['LogRestored'], 'restoredTo'> & { time: string };

/** It follows an index, which a filter on the whole history would not. */
export const lastRestore = ({ sql }: StoredCatalog): Restore | undefined =>
  sql.json(`SELECT json_object('time', time, 'restoredTo', version ->> '$.restoredTo') FROM history
    WHERE type = 'log' ORDER BY id DESC`);
