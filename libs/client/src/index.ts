// What the package exports. Once released, all of it has to keep working.
export type { Drift, Excerpt, ExcerptQuery, ObjectType, Stage } from '#catalog';
export type { Bundle, BundleDuty, BundleModule, BundleTemplate, EventData, EventType, Version } from '#catalog';
export type { ComparingTarget, ExcerptSource } from './changed-part.js';
export * from './client.js';
export * from './promote.js';
export type {
  Change,
  CloudEvent,
  Commit,
  Conflict,
  Deployment,
  Difference,
  Duty,
  HistoryEntry,
  ImportReport,
  Module,
  NamedObject,
  ObjectChange,
  ObjectCommit,
  ObjectImportReport,
  ObjectPendingDeployment,
  PendingDeployment,
  RoleTemplate,
  Session,
} from '#contract';
export * from './rolebook-error.js';
export * from './templates-among.js';
export type { ClientOptions } from './transport.js';
