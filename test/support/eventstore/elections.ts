import { randomUUID } from 'node:crypto';
import type { Node, Peers } from './node.js';
import { ClusterInfo, EndPoint, MemberInfo, UUID } from './protocol.js';
import type { Store } from './store.js';

// As measured on three nodes of EventStoreDB 24.10.14.
const ELECTION_MS = 1000;
const HANG_UNNOTICED_MS = 4000;
const RESIGNATION_MS = 3000;

const { LEADER, FOLLOWER, UNKNOWN } = MemberInfo.VNodeState;

/** Who leads the stand-in's nodes, and what their gossip says. */
export class Elections implements Peers {
  readonly nodes: Node[] = [];
  leader: Node | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly store: Store) {}

  get hasQuorum(): boolean {
    return this.running.length > this.nodes.length / 2;
  }

  noteChange(): void {
    const after = (ms: number, step: () => void) => (this.timer = setTimeout(step, ms).unref());
    clearTimeout(this.timer);
    if (!this.hasQuorum) after(RESIGNATION_MS, () => (this.leader = undefined));
    else if (this.leader?.state === 'running') this.elect(this.leader);
    else after(ELECTION_MS + (this.leader?.state === 'hung' ? HANG_UNNOTICED_MS : 0), () => this.elect());
  }

  /** A node with appends that the others lack is the one that is preferred. */
  elect(winner = this.running.find(({ uncommitted }) => uncommitted.length > 0) ?? this.running[0]): void {
    clearTimeout(this.timer);
    if (this.leader?.state === 'hung') this.leader.staleState = this.store.snapshot();
    this.leader = winner;
    // A deposed leader's are cut off.
    if (!winner.staleState) for (const write of winner.uncommitted) write();
    winner.staleState = undefined;
    for (const node of this.nodes) node.uncommitted = [];
  }

  gossipOf(asked: Node): ClusterInfo {
    const leader = asked.claimsToLead ? asked : this.leader;
    const members = this.nodes.map((node) => {
      const seemsAlive = node.state === 'hung' && performance.now() - node.hungAt < HANG_UNNOTICED_MS;
      const isAlive = node.state === 'running' || seemsAlive;
      return new MemberInfo()
        .setInstanceId(new UUID().setString(randomUUID()))
        .setState(node === leader ? LEADER : leader || !isAlive ? FOLLOWER : UNKNOWN)
        .setIsAlive(isAlive)
        .setHttpEndPoint(new EndPoint().setAddress(node.host).setPort(node.port));
    });
    return new ClusterInfo().setMembersList(members);
  }

  private get running(): Node[] {
    return this.nodes.filter(({ state }) => state === 'running');
  }
}
