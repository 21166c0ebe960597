import { checkedLine, isLine } from './fields.js';
import { Refusal } from './refusal.js';

/** For one duty, in UTF-8. Its events then fit Kafka, and its import one append. */
export const MAX_PERMISSION_BYTES = 128 * 1024;

const UTF_8 = new TextEncoder();

export function checkedPermissions(given: string[] | null | undefined): string[] {
  const permissions = new Set<string>();
  let bytes = 0;
  for (const [index, text] of (given ?? []).entries()) {
    const permission = checkedLine(`permissions[${index}]`, text);
    if (permission === null) throw new Refusal('required', [`permissions[${index}]`]);
    if (!permissions.has(permission)) bytes += UTF_8.encode(permission).length;
    if (bytes > MAX_PERMISSION_BYTES) throw new Refusal('tooManyPermissions', [MAX_PERMISSION_BYTES]);
    permissions.add(permission);
  }
  return [...permissions].sort();
}

/** A permission is `TYPE:ACTION`, or `TYPE:ACTION:ID` for one resource. Only the id may hold a colon. */
export const isPermissionPart = (part: string): boolean => isLine(part) && !part.includes(':');

/** Any one of these allows the action. There are none if no permission could name it. */
export function permissionsFor(type: string, action: string, id: string): string[] {
  if (!isPermissionPart(type) || !isPermissionPart(action)) return [];
  return isLine(id) ? [`${type}:${action}`, `${type}:${action}:${id}`] : [`${type}:${action}`];
}

/** `undefined` for a permission that no check can ask for. */
export function partsOf(permission: string): { type: string; action: string; id: string | undefined } | undefined {
  const [, type, action, id] = /^([^:]+):([^:]+)(?::(.+))?$/s.exec(permission) ?? [];
  return type && action ? { type, action, id } : undefined;
}

/** The `TYPE:ACTION` that also allows whatever a text begins to name with `TYPE:ACTION:`. */
export function typeWidePermissionFor(text: string): string | undefined {
  const [type = '', action = '', id] = text.split(':', 3);
  return id === undefined ? undefined : permissionsFor(type, action, '')[0];
}
