import type { Catalog } from '../catalog.js';
import type { CatalogEvent } from '../events.js';
import { checked } from '../fields.js';
import { Refusal } from '../refusal.js';

export function requireApproval({ counters }: Catalog): CatalogEvent[] {
  return counters.needsApproval ? [] : [{ type: 'ApprovalRequired', data: {} }];
}

export function liftApproval({ counters }: Catalog, givenReason: string): CatalogEvent[] {
  const reason = checked.comment(givenReason);
  if (reason === null) throw new Refusal('required', ['reason']);
  return counters.needsApproval ? [{ type: 'ApprovalLifted', data: { private: { reason } } }] : [];
}
