import type { Metadata, StatusObject } from '@grpc/grpc-js';
import type { Socket } from 'node:net';
import { Listener } from './listener.js';
import { accessDenied, notLeader, notReady, streamDeleted, unauthenticated } from './refusals.js';
import { insecureUrl, type ServerNode } from './servers.js';
import type { Store } from './store.js';

export type Right = 'read' | 'write';

export interface Access {
  /** As `user:password`. The client sends one only over TLS. */
  login?: string;
  /** As when an operator has narrowed the default permissions: only a stream's `$acl` then gives a right. */
  isClosedByDefault?: boolean;
  /** The streams on which a right is denied. */
  denied: Partial<Record<Right, RegExp>>;
}

/** What a node knows of its cluster. */
export interface Peers {
  readonly leader: Node | undefined;
  readonly hasQuorum: boolean;
  noteChange(): void;
}

/** How long a real one takes to learn that it was deposed has not been measured. */
const STALE_MS = 2000;

/** One node of the stand-in: whether it runs, and whom it turns away. */
export class Node implements ServerNode {
  readonly host = '127.0.0.1';
  readonly url: string;
  readonly listener: Listener;
  state: 'running' | 'hung' | 'dead' = 'dead';
  hungAt = 0;
  /** Set while it takes itself for the leader, though another was elected. */
  staleState: Store | undefined;
  /** Appends that no majority has taken. They land if this node gets one again. */
  uncommitted: (() => unknown)[] = [];
  private readonly heldCalls: (() => void)[] = [];
  private staleTimer: NodeJS.Timeout | undefined;

  constructor(
    readonly port: number,
    private readonly peers: Peers,
    private readonly store: Store,
    private readonly access: Access,
    serve: (socket: Socket) => void,
  ) {
    this.url = insecureUrl([port]);
    this.listener = new Listener(port, serve);
  }

  get claimsToLead(): boolean {
    return this.peers.leader === this || this.staleState !== undefined;
  }

  get canCommit(): boolean {
    return this.peers.hasQuorum && this.peers.leader?.state === 'running' && !this.staleState;
  }

  async start(): Promise<void> {
    await this.listener.open();
    this.enter('running');
  }

  async kill(): Promise<void> {
    this.staleState = undefined;
    this.heldCalls.length = 0;
    this.enter('dead');
    await this.listener.close();
  }

  /** Unlike a stopped process, it still answers the connection's keepalive. */
  hang(): void {
    clearTimeout(this.staleTimer);
    this.hungAt = performance.now();
    this.enter('hung');
  }

  wake(staleMs = STALE_MS): void {
    this.enter('running');
    clearTimeout(this.staleTimer);
    this.staleTimer = setTimeout(() => (this.staleState = undefined), staleMs).unref();
    for (const serve of this.heldCalls.splice(0)) serve();
  }

  whenAwake(serve: () => void): void {
    if (this.state === 'hung') this.heldCalls.push(serve);
    else serve();
  }

  refusalOf(right: Right, stream: string, headers: Metadata): StatusObject | undefined {
    const { access, peers } = this;
    const [login] = headers.get('authorization');
    if (access.login && login && login !== `Basic ${btoa(access.login)}`) return unauthenticated();
    if ((access.login && !login) || !this.isAllowed(right, stream)) return accessDenied();

    // Without that header any node serves a read, and a follower forwards an append.
    const requiresLeader = headers.get('requires-leader').includes('true');
    if (!this.claimsToLead && !peers.leader && (requiresLeader || right === 'write')) return notReady();
    if (!this.claimsToLead && requiresLeader) return notLeader(peers.leader!);

    return this.store.isTombstoned(stream) ? streamDeleted(stream) : undefined;
  }

  private isAllowed(right: Right, stream: string): boolean {
    const { login, denied, isClosedByDefault } = this.access;
    if (denied[right]?.test(stream)) return false;
    // A node without TLS knows no users, and lets anyone do anything.
    if (!login) return true;
    const { $acl } = this.store.metadataOf(stream.replace(/^\$\$/, ''));
    const users = $acl?.[`$${stream.startsWith('$$') ? 'm' : ''}${right[0]}`];
    return users ? [users].flat().some((user) => ['$all', login.split(':')[0]].includes(user)) : !isClosedByDefault;
  }

  private enter(state: Node['state']): void {
    this.state = state;
    this.peers.noteChange();
  }
}
