// What the package exports.
export type { Drift, Excerpt, ExcerptQuery, ObjectType, Stage } from '#catalog';
export type { Bundle, BundleDuty, BundleModule, BundleTemplate, EventData, EventType, Version } from '#catalog';
export type { AssignmentInput, AssignmentTerms, UserInput, UserListOptions } from './access-methods.js';
export type { DutyInput, ModuleInput, RoleTemplateInput, TaggedRoleTemplate } from './catalog-methods.js';
export type { ComparingTarget, ExcerptSource } from './changed-part.js';
export type { List, ListOptions, WriteOptions } from './client-base.js';
export * from './client.js';
export type { GrantListOptions } from './decision-methods.js';
export * from './promote.js';
export type * from './questions.js';
export type { CommitInput, DeploymentOptions, DriftOptions, ImportOptions } from './repository-methods.js';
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
export * from './rolebook-error.js';
export type { ClientOptions, ConnectionOptions, TokenOptions } from './transport.js';
