import { api } from '#api';
import { counted } from '#runtime';
import { EXPIRING, SUSPENDED } from '../access/assignments-page.js';
import { UNACCEPTED } from '../access/violations-page.js';
import type { CountedList, Visit } from '../http/index.js';
import { approvalPath, commitPath, SECTIONS, type Section, type View } from '../parts/index.js';

export interface Waiting {
  text: string;
  detail?: string;
  href: string;
  /** The link's label. */
  action: string;
  /** Whether this caller can take the next step. */
  isMine: boolean;
}

/** An approval of a later commit covers those before it, so the older ones need no line. */
const MAX_COMMITS = 3;

/** What waits in the visit's company, the most pressing first. */
export async function waitingIn(visit: Visit): Promise<Waiting[]> {
  const inList = async (
    { operation: list, path, label }: Section & { operation: CountedList },
    view: View | undefined,
    describe: (count: number) => Omit<Waiting, 'href'>,
  ): Promise<Waiting[]> => {
    const count = visit.may(list) ? await visit.count(list, view?.filter) : 0;
    const href = visit.href(path, { show: view?.show });
    if (count === null) return [{ text: `${label} took too long to count`, href, action: 'Open', isMine: false }];
    return count > 0 ? [{ ...describe(count), href }] : [];
  };
  const mayAssign = visit.may(api.assignments.create);
  return [
    ...(visit.may(api.repository.commits) ? await approvals(visit) : []),
    ...(await inList(SECTIONS.violations, UNACCEPTED, (count) => ({
      text: `${counted(count, 'violation')} that nobody has accepted`,
      action: 'See violations',
      isMine: mayAssign,
    }))),
    ...(await inList(SECTIONS.changes, undefined, (count) => ({
      text: `${counted(count, 'change')} to review and commit`,
      action: 'Review changes',
      isMine: visit.may(api.repository.commit),
    }))),
    ...(await inList(SECTIONS.pending, undefined, (count) => ({
      text: `${counted(count, 'committed change')} not yet in force`,
      action: 'See pending',
      isMine: visit.may(api.repository.deploy),
    }))),
    ...(await inList(SECTIONS.assignments, EXPIRING, (count) => ({
      text: `${counted(count, 'assignment ends', 'assignments end')} within 30 days`,
      action: 'See which end',
      isMine: mayAssign,
    }))),
    ...(await inList(SECTIONS.assignments, SUSPENDED, (count) => ({
      text: `${counted(count, 'assignment is', 'assignments are')} not in force`,
      action: 'See why',
      isMine: false,
    }))),
  ];
}

async function approvals(visit: Visit): Promise<Waiting[]> {
  const query = { $orderby: 'CommitId desc', $top: MAX_COMMITS };
  const { commits } = await visit.ask(api.repository.commits, [], { query });
  const waiting: Waiting[] = [];
  for (const { commitId, message, awaitsApproval } of commits) {
    if (!awaitsApproval) break;
    const isMine = visit.may(api.approvals.whyNot) && !(await visit.ask(api.approvals.whyNot, [commitId])).reason;
    waiting.push({
      text: `Commit ${commitId} waits for ${isMine ? 'your' : "someone else's"} approval`,
      detail: message,
      href: visit.href(isMine ? approvalPath(commitId) : commitPath(commitId)),
      action: isMine ? `Review commit ${commitId}` : `Open commit ${commitId}`,
      isMine,
    });
  }
  return waiting;
}
