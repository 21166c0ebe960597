import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const WATCHDOG = fileURLToPath(new URL('watchdog.js', import.meta.url));
const START_TIMEOUT_MS = 180_000;

// A short-lived JVM gains more from starting early than from an optimising compiler or a parallel collector.
const JVM_FLAGS = ['-Xms128m', '-Xmx384m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-XX:-UsePerfData'];
// Verifying Kafka's classes anew takes a third of each start.
const UNVERIFIED = ['-XX:+UnlockDiagnosticVMOptions', '-XX:-BytecodeVerificationRemote'];

/** The JVM that runs a broker, and the folder that it owns. Neither outlives this process, nor keeps it alive. */
export class BrokerProcess {
  private readonly watchdog: ChildProcess;
  private jvm: ChildProcess | undefined;

  constructor(
    private readonly folder: string,
    private readonly classPath: string,
    private readonly onCrash?: (log: string) => void,
  ) {
    // Detached, so that a Ctrl-C does not end it before it has cleaned up.
    this.watchdog = spawn(process.execPath, [WATCHDOG, folder], {
      stdio: ['pipe', 'ignore', 'ignore'],
      detached: true,
    });
    this.watchdog.unref();
  }

  async format(clusterId: string, properties: string, extraArgs: string[] = []): Promise<void> {
    writeFileSync(this.propertiesFile, properties);
    const args = ['format', `--cluster-id=${clusterId}`, '--config', this.propertiesFile, ...extraArgs];
    await promisify(execFile)('java', this.javaArgs('kafka.tools.StorageTool', ...args));
  }

  async start(): Promise<void> {
    if (this.jvm) return;
    const jvm = this.launch();
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!readFileSync(this.logFile, 'utf8').includes('Kafka Server started')) {
      if (hasEnded(jvm) || Date.now() > deadline) {
        await this.kill();
        throw new Error(`Kafka did not start. Its log ends:\n${this.endOfLog()}`);
      }
      await sleep(50);
    }
    jvm.once('exit', () => jvm.killed || this.onCrash?.(this.endOfLog()));
  }

  async kill(): Promise<void> {
    this.jvm?.kill('SIGKILL');
    await ended(this.jvm);
  }

  async remove(): Promise<void> {
    await this.kill();
    this.watchdog.stdin?.end();
    await ended(this.watchdog);
  }

  private launch(): ChildProcess {
    const log = openSync(this.logFile, 'w');
    const jvm = spawn('java', this.javaArgs('kafka.Kafka', this.propertiesFile), { stdio: ['ignore', log, log] });
    closeSync(log);
    jvm.unref();

    this.jvm = jvm;
    this.watchdog.stdin?.write(`${jvm.pid ?? ''}\n`);
    jvm.once('exit', () => {
      this.jvm = undefined;
      this.watchdog.stdin?.write('\n');
    });
    return jvm;
  }

  private javaArgs(...args: string[]): string[] {
    // Kafka unpacks native libraries into the temporary folder, and a killed JVM leaves them there.
    return [...JVM_FLAGS, ...UNVERIFIED, `-Djava.io.tmpdir=${this.folder}`, '-cp', this.classPath, ...args];
  }

  private endOfLog(): string {
    return readFileSync(this.logFile, 'utf8').split('\n').slice(-40).join('\n');
  }

  private get propertiesFile(): string {
    return join(this.folder, 'server.properties');
  }

  private get logFile(): string {
    return join(this.folder, 'broker.log');
  }
}

const hasEnded = (child: ChildProcess): boolean => child.exitCode !== null || child.signalCode !== null;

async function ended(child: ChildProcess | undefined): Promise<void> {
  if (!child || hasEnded(child)) return;
  child.ref();
  await once(child, 'exit');
}
