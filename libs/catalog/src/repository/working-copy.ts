import type { Template } from '../catalog.js';
import type { CatalogEvent, Reason } from '../events.js';
import { Refusal } from '../refusal.js';
import { sameVersion, type Version } from '../version.js';

/** A command about one template. */
export interface Addressed {
  roleTemplateId: number;
  /** The revisions that the caller has seen; absent if any will do. */
  ifRevision?: string[];
}

export function assertRevision(template: Template, { ifRevision }: Addressed): void {
  if (ifRevision && !ifRevision.includes(template.revision)) throw new Refusal('staleRevision', [template.id]);
}

/** The event that makes the working copy this version, or none if it already is. */
export function moveWorkingCopy(template: Template, version: Version | null, reason: Reason): CatalogEvent[] {
  const { id: roleTemplateId, key, scope, name, working } = template;
  if (sameVersion(working, version)) return [];
  if (!version) return [{ type: 'RoleTemplateDeleted', data: { roleTemplateId, name, reason } }];
  if (!working) return [{ type: 'RoleTemplateCreated', data: { roleTemplateId, ...version, key, scope, reason } }];
  return [{ type: 'RoleTemplateUpdated', data: { roleTemplateId, ...version, reason } }];
}
