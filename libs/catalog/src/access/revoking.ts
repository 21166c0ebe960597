import type { AccessCatalog, CatalogEvent, EventType } from '../core.js';

const MAY_REVOKE: EventType[] = [
  'UserStatusChanged',
  'AssignmentUpdated',
  'AssignmentEnded',
  'RoleTemplateDeployed',
  'DutyDeployed',
];

/** Whether someone may have less access after an event that is yet to be applied. */
export function mayRevoke(catalog: AccessCatalog, event: CatalogEvent): boolean {
  if (event.type !== 'UserUpdated') return MAY_REVOKE.includes(event.type);
  const { subjectUserId, userLevel, private: details } = event.data;
  const user = catalog.people.user(subjectUserId);
  // A check may name its user by the username.
  return user !== undefined && (userLevel < user.userLevel || details.username !== user.username);
}
