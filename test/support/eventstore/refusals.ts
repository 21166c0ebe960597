// As EventStoreDB 24.10.14 words them.
import { status } from '@grpc/grpc-js';
import { failure } from './protocol.js';

export const notLeader = (leader: { host: string; port: number }) =>
  failure(status.NOT_FOUND, 'Leader info available', {
    exception: 'not-leader',
    'leader-endpoint-host': leader.host,
    'leader-endpoint-port': String(leader.port),
  });

export const notReady = () => failure(status.UNAVAILABLE, 'Server Is Not Ready');

export const commitTimedOut = () => failure(status.ABORTED, 'Operation timed out: Commit phase timeout.');

export const unauthenticated = () => failure(status.UNAUTHENTICATED, 'Unauthenticated');

export const accessDenied = () => failure(status.PERMISSION_DENIED, 'Access Denied', { exception: 'access-denied' });

export const streamDeleted = (stream: string) =>
  failure(status.FAILED_PRECONDITION, `Event stream '${stream}' is deleted.`, {
    exception: 'stream-deleted',
    'stream-name': stream,
  });
