import type { JSX } from 'preact';
import { api } from '#api';
import { IMPACT_WITHHELD, MAX_IN_IMPACT, type ObjectImportReport, type UserImpact, type Violation } from '#contract';
import { counted } from '#runtime';
import type { Visit } from '../http/index.js';
import { Edge, SideBySide } from '../parts/index.js';

export type Reported = Pick<ObjectImportReport, 'impact' | 'noImpactBecause'>;

export const impactOfCommit = async (visit: Visit, commitId: number): Promise<Reported> =>
  visit.may(api.approvals.impact) ? visit.ask(api.approvals.impact, [], { query: { commitId } }) : IMPACT_WITHHELD;

export function ImpactCard({ impact, noImpactBecause, company }: Reported & { company: string }): JSX.Element {
  if (!impact) return <p class="notice">{noImpactBecause}.</p>;

  const { usersGaining, usersLosing, usersAffected, users, newViolations, violations } = impact;
  const summary = `${counted(usersGaining, 'user gains', 'users gain')} access, and ${counted(usersLosing, 'loses', 'lose')} access.`;
  return (
    <>
      {newViolations > 0 && (
        <div class="notice warning">
          <strong>{counted(newViolations, 'new violation')} of the segregation of duties</strong>
          <ul>
            {violations.map((violation) => (
              <li>{worded(violation)}</li>
            ))}
            {newViolations > violations.length && <li>And {newViolations - violations.length} more</li>}
          </ul>
        </div>
      )}
      <section class="card">
        <div class="card-head">
          <h2>Impact in {company}</h2>
          <small>{usersAffected > 0 ? summary : "Nobody's access changes."}</small>
          {users.length === MAX_IN_IMPACT && <small>These are the first {users.length} rows.</small>}
        </div>
        {users.length > 0 && <Users users={users} />}
      </section>
    </>
  );
}

function worded({ user, duties, roles }: Violation): string {
  const sides = duties.map(({ name }, index) => `${name} (role ${roles[index]!.name})`);
  return `${user.username} would have both ${sides.join(' and ')}`;
}

function Users({ users }: { users: UserImpact[] }): JSX.Element {
  return (
    <SideBySide heads={['User', 'Loses', 'Gains']}>
      {users.map((user) => (
        <tr>
          <th scope="row">
            {user.username} <When {...user} />
          </th>
          <Access user={user} which="lost" />
          <Access user={user} which="gained" />
        </tr>
      ))}
    </SideBySide>
  );
}

function When({ awaits, from, until }: UserImpact): JSX.Element {
  return (
    <small>
      {awaits && { return: 'Once back from leave. ', activation: 'Once activated. ' }[awaits]}
      {from && (
        <>
          From <Edge time={from} of="start" />.{' '}
        </>
      )}
      {until && (
        <>
          Until <Edge time={until} of="end" />.
        </>
      )}
    </small>
  );
}

const MAX_OF_EACH = 10;

function Access({ user, which }: { user: UserImpact; which: 'lost' | 'gained' }): JSX.Element {
  const Mark = which === 'lost' ? 'del' : 'ins';
  const count = user[`${which}DutyCount`] + user[`${which}PermissionCount`];
  if (count === 0) return <td class="quiet">Nothing</td>;
  const shown = [
    ...user[`${which}Duties`].slice(0, MAX_OF_EACH).map(({ name }) => `Duty ${name}`),
    ...user[`${which}Permissions`].slice(0, MAX_OF_EACH).map((permission) => `Permission ${permission}`),
  ];
  return (
    <td>
      {shown.map((text) => (
        <Mark>{text}</Mark>
      ))}
      {count > shown.length && <small>And {count - shown.length} more</small>}
    </td>
  );
}
