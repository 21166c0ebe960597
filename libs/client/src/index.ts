// What the package exports. To read it, begin at `client.ts`. A request goes on from there through `transport/`:
// `resources.ts`, `transport.ts` and `round-trip.ts`.
export type { Drift, Excerpt, ExcerptQuery, ObjectType, Stage } from '#catalog';
export type { Bundle, BundleDuty, BundleModule, BundleTemplate, EventData, EventType, Version } from '#catalog';
export type { PromotionSource, PromotionTarget } from './changed-part.js';
export * from './client.js';
export type * from './inputs.js';
export * from './promote.js';
export type * from './questions.js';
export type {
  AccessHistoryEntry,
  Approval,
  AuditDifference,
  AuditEntry,
  CloudEvent,
  Conflict,
  Decision,
  Deployment,
  Difference,
  Duty,
  Grant,
  HistoryEntry,
  Impact,
  Module,
  NamedObject,
  ObjectChange,
  ObjectCommit,
  ObjectImportReport,
  ObjectPendingDeployment,
  OperationInstance,
  Privilege,
  Role,
  RoleDuty,
  RoleTemplate,
  Session,
  SpreadsheetImport,
  UserAssignment,
  UserDetails,
  UserImpact,
  UserOrAuthor,
  Violation,
} from '#contract';
export type { List, ListOptions, WriteOptions } from './transport/resources.js';
export * from './transport/rolebook-error.js';
export type { ClientOptions, ConnectionOptions, TokenOptions } from './transport/transport.js';
