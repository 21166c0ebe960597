import type { JSX } from 'preact';
import { useVisit } from '../visit.js';

/** A redirect names one of these in `done`. The link carries no text of its own, so nobody can put words on a page. */
const NOTICES = {
  created: 'Created.',
  saved: 'Saved.',
  deleted: 'Deleted.',
  copied: 'Copied. This is the copy.',
  removed: 'The duty was removed.',
  discarded: 'The changes were discarded.',
  restored: 'That version is now the working copy. Commit and promote it to roll back.',
  assigned: 'Assigned.',
  held: 'The user already holds that role for all of that time, so nothing was changed.',
  ended: 'The assignment has ended.',
  uploadedRoles: 'Imported as working copies. Review and commit them.',
  uploadedPeople: 'Imported.',
  committed: 'Committed.',
  reverted: 'This new commit undoes the other. Nothing changes for users until it is promoted or deployed.',
  deployed: 'Deployed. It is in force in this company.',
  approved: 'Approved. It comes into force when it is deployed, or when its promotion is run again.',
  awaiting: 'Committed here, and not in force. Someone else must approve this commit. Then promote again.',
  promoted: 'Promoted. You are now looking at the company that received it.',
  promotedOnly: 'Promoted, and in force in the target. It could not be deployed here too, so that is left to you.',
};

export const done = (notice: keyof typeof NOTICES): { done: string } => ({ done: notice });

/** How the last form went. */
export function Outcome(): JSX.Element | null {
  const visit = useVisit();
  const { form } = visit;
  if (!form.refusal) {
    const notice = Object.entries(NOTICES).find(([name]) => name === visit.parameter('done'))?.[1];
    return notice ? (
      <p class="notice good" role="status">
        {notice}
      </p>
    ) : null;
  }

  const faults = form.faults();
  return (
    <div class="notice bad" role="alert">
      <strong>{form.isStale ? 'The page was out of date, so nothing was changed.' : 'That did not go through.'}</strong>
      {faults.length === 0 && <p>See the marked fields below.</p>}
      {faults.map(({ message, definition }) => (
        <p>
          {message} <small>(error {definition.id})</small>
        </p>
      ))}
      {form.isStale && <p>This page shows how things stand now. Look it over, then try again.</p>}
    </div>
  );
}
