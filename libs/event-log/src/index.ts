export type { Command } from './batch.js';
export * from './checkpoint.js';
export * from './chunks.js';
export * from './company-store.js';
export * from './copy-log.js';
export type * from './event-log.js';
export * from './follower.js';
export { assertNotMoved, readIdentity } from './identity-register.js';
export * from './log-error.js';
export * from './log-identity.js';
export * from './lost-events.js';
export * from './open-log.js';
export * from './private-files.js';
export type * from './projection.js';
export {
  BY_OPERATOR,
  FIRST_PERSON_ID,
  PAGE_BYTES,
  type Idempotency,
  type Person,
  type RecordedEvent,
  type WritingClient,
} from './recorded-event.js';
export { confirmRestore } from './restore.js';
export * from './sqlite/backup.js';
export * from './sqlite/database.js';
export * from './sqlite/sqlite-log.js';
export type * from './standby.js';
