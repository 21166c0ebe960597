// What the package exports. Once released, all of it has to keep working.
export type { Bundle, BundleDuty, BundleModule, BundleTemplate, EventData, EventType, Version } from '#catalog';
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
  PendingDeployment,
  RoleTemplate,
  Session,
} from '#contract';
export * from './rolebook-error.js';
export type { ClientOptions } from './transport.js';
