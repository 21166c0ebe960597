import { join } from 'node:path';
import { eventually } from '../eventually.js';
import { freePort } from '../ports.js';
import { Running, temporaryFolder } from '../processes.js';
import { insecureUrl, type ServerNode, type Servers } from './servers.js';

const START_MS = 120_000;

class RealNode implements ServerNode {
  readonly url: string;
  private readonly folder = temporaryFolder();
  private process!: Running;
  private isWanted = false;

  constructor(
    private readonly command: string[],
    private readonly port: number,
  ) {
    this.url = insecureUrl([port]);
  }

  async start() {
    this.isWanted = true;
    const command = [...this.command, `--db=${join(this.folder, 'db')}`, `--log=${join(this.folder, 'log')}`];
    this.process = new Running(command, { EVENTSTORE_TELEMETRY_OPTOUT: 'true' });
    // A deposed leader exits to cut off the writes that the others lack. One that a signal ended stays down.
    void this.process.exited.then((code) => code !== null && setTimeout(() => this.isWanted && this.start(), 500));
  }

  kill() {
    this.isWanted = false;
    return this.process.signal('SIGKILL');
  }

  hang = () => void this.process.child.kill('SIGSTOP');
  wake = () => void this.process.child.kill('SIGCONT');

  async assertLeads() {
    const info = await fetch(`http://127.0.0.1:${this.port}/info`, { signal: AbortSignal.timeout(1000) })
      .then((response) => response.json() as Promise<{ state?: string }>)
      .catch(() => undefined);
    if (info?.state?.toLowerCase() === 'leader') return this;
    throw new Error(`${this.url} does not lead. Its output ends: ${this.process.stdout.slice(-1000)}`);
  }
}

export async function startRealNodes(executable: string, size: number): Promise<Servers> {
  const ports = await Promise.all(Array.from({ length: size }, freePort));
  const nodes: RealNode[] = [];
  for (const port of ports) {
    const seeds = ports.filter((other) => other !== port).map((other) => `127.0.0.1:${other}`);
    const command = [
      ...[executable, '--insecure=true', '--discover-via-dns=false', `--cluster-size=${size}`],
      ...['--node-ip=127.0.0.1', `--node-port=${port}`],
      ...['--replication-ip=127.0.0.1', `--replication-port=${await freePort()}`],
      ...(size > 1 ? [`--gossip-seed=${seeds.join()}`] : []),
    ];
    nodes.push(new RealNode(command, port));
  }

  const leader = () => eventually(() => Promise.any(nodes.map((node) => node.assertLeads())), START_MS);
  const stop = () => Promise.all(nodes.map((node) => node.kill()));
  await Promise.all(nodes.map((node) => node.start()));
  await leader().catch((error) => stop().then(() => Promise.reject(error.errors[0])));
  return { url: insecureUrl(ports), nodes, leader, stop };
}
