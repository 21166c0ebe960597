import type { JSX } from 'preact';
import { actionOf, type EventType, type ObjectEventType } from '#catalog';
import type { AuditEntry } from '#contract';
import { authorNames, commitPath, Differences, Facts, factsIn, historyPath, Link, NOUNS } from '../parts/index.js';
import { RestoredTo, rolePath, Time, userPath } from '../parts/index.js';

/** Null for an event that the audit leaves out. Those about templates, duties and modules are worded by `verbOf`. */
const VERBS: Record<Exclude<EventType, ObjectEventType>, string | null> = {
  UserCreated: 'created the user',
  UserUpdated: 'edited the user',
  UserStatusChanged: 'changed the status of',
  AssignmentCreated: 'assigned',
  AssignmentUpdated: 'changed the assignment of',
  AssignmentEnded: 'ended the assignment of',
  CommitRecorded: 'made',
  CommitApproved: 'approved',
  DeploymentRecorded: 'deployed',
  ApprovalRequired: 'made every deployment need a second person',
  ApprovalLifted: 'lifted the need for a second person',
  BundleImported: 'imported a bundle',
  LogRestored: 'restored the data',
  ForeignEventSkipped: 'skipped an event that another program had written to the log',
  LineageRecorded: null,
  TombstoneRecorded: null,
  RequestChangedNothing: null,
};
const BY_REASON: Partial<Record<string, string>> = { discard: 'discarded the changes to', restore: 'restored' };

export function AuditLine({ entry }: { entry: AuditEntry }): JSX.Element {
  const { time, changedBy, differences } = entry;
  const isRestore = entry.objectType === 'log';
  const hasVersions = !['commit', 'import', 'company'].includes(entry.objectType);
  return (
    <li>
      <small>
        <Time time={time} />
      </small>
      <p>
        <strong>{authorNames([changedBy])}</strong> <Deed entry={entry} />
      </p>
      {differences.length > 0 && !isRestore && (
        <details class="folded">
          <summary>Details</summary>
          {hasVersions ? (
            <Differences differences={differences} sides={['Before', 'After']} />
          ) : (
            <Facts facts={factsIn(differences)} layout="row" />
          )}
        </details>
      )}
    </li>
  );
}

/** The rest of a sentence that begins with the author. */
function Deed({ entry }: { entry: AuditEntry }): JSX.Element {
  const { type, objectType, objectId, name, subject, roleId, commitId, reason } = entry;
  const verb = VERBS[type as keyof typeof VERBS];
  const link = (path: string, text: string | null): JSX.Element => <Link to={path} label={text} />;
  const commit = commitId && link(commitPath(commitId), `commit ${commitId}`);
  switch (objectType) {
    case 'user':
      return (
        <>
          {verb} {link(userPath(objectId), name)}
          {type === 'UserStatusChanged' && ` to ${entry.differences[0]?.toNames?.[0]}`}
        </>
      );
    case 'userAssignment':
      return (
        <>
          {verb} {link(userPath(subject!.userId), subject!.username)} to {link(rolePath(roleId!), name)}
        </>
      );
    case 'commit':
      return (
        <>
          {verb} {commit} <small class="excerpt">{name}</small>
        </>
      );
    case 'company':
      return <>{verb}</>;
    case 'import':
      return (
        <>
          {verb}
          {name && ` from ${name}`}
          {commit && <> as {commit}</>}
        </>
      );
    case 'log': {
      const restoredTo = entry.differences.find(({ field }) => field === 'restoredTo')?.to as string | undefined;
      return (
        <>
          {verb} <RestoredTo time={restoredTo ?? null} />. Later changes were lost
        </>
      );
    }
    default:
      return (
        <>
          {verb ?? verbOf(entry)} the {NOUNS[objectType]} {link(historyPath({ type: objectType, id: objectId }), name)}
          {commit && <> in {commit}</>}
          {reason === 'import' && actionOf(type) !== 'Imported' && ' by an import'}
        </>
      );
  }
}

function verbOf({ type, reason, differences }: AuditEntry): string {
  const action = actionOf(type)!.toLowerCase();
  if (action === 'deleted') return action;
  if (action === 'imported') return 'recorded the source of';
  const isDeletion = differences.some(({ field, to }) => field === 'name' && to === null);
  if (isDeletion) return `${action} the deletion of`;
  return BY_REASON[reason ?? ''] ?? (action === 'updated' ? 'edited' : action);
}
