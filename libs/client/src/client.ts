import type { CloudEvent, Session } from '#contract';
import { DecisionMethods } from './decision-methods.js';

/**
 * One company of one Rolebook. A refusal throws a `RolebookError`.
 * Its methods have a file for each job, and each extends the one before: catalog, repository, access, control and decisions.
 */
export class RolebookClient extends DecisionMethods {
  session(): Promise<Session> {
    return this.one({ method: 'GET', path: '/system/sessions/current' });
  }

  /** Up to 1,000 events: the first ones, or those after the last one that the caller has. */
  events(after?: Pick<CloudEvent, 'sequence' | 'logid'>): Promise<CloudEvent[]> {
    const query = { after: after?.sequence, logid: after?.logid, $top: '$max' };
    return this.one({ method: 'GET', path: '/system/events', query });
  }
}
