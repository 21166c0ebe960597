import type { Approval, Impact, ObjectPendingDeployment, Violation } from '#contract';
import { AccessMethods } from './access-methods.js';
import type { List, ListOptions, WriteOptions } from './client-base.js';
import { commitPath } from './repository-methods.js';

/** What a deployment would do, its approval, and the users who have duties that conflict. */
export abstract class ControlMethods extends AccessMethods {
  /** That commit against what is deployed. */
  pendingAsOf(commitId: number, options?: ListOptions): Promise<List<ObjectPendingDeployment>> {
    return this.list(`${commitPath(commitId)}/pending-deployments`, options);
  }

  /** Of deploying a commit now. Default: the newest. */
  impact(commitId?: number): Promise<Impact> {
    return this.one({ method: 'GET', path: '/system/repository/impact', query: { commitId } });
  }

  /** `reviewedAt` is the position that `pendingAsOf` gave. */
  approve(
    commitId: number,
    approval: { comment?: string; reviewedAt?: number } = {},
    options?: WriteOptions,
  ): Promise<Approval> {
    return this.one({ method: 'POST', path: `${commitPath(commitId)}/approvals`, body: { approval }, ...options });
  }

  violations(options?: ListOptions): Promise<List<Violation>> {
    return this.list('/system/segregation-violations', options);
  }
}
