import { withTimeout } from '#runtime';
import { SkewedClock } from '../../support/clock.js';
import { Instance } from '../../support/instance.js';
import type { Env, Running } from '../../support/processes.js';
import { trueTime } from '../history.js';

/** Far longer than a shutdown's own limits. */
const STOP_MS = 60_000;

/** An instance that is stopped and started again, and whose every end is accounted for. */
export class Member {
  readonly instance: Instance;
  readonly crashes: string[] = [];
  readonly skews = [{ skewMs: 0, from: 0, until: Infinity }];
  private readonly clock = new SkewedClock();
  private readonly askedToEnd = new WeakSet<Running>();

  constructor(env: Env, executable: string) {
    this.instance = new Instance({ ROLEBOOK_LOG_LEVEL: 'warn', ...this.clock.env, ...env }, executable);
  }

  /** Resolves once it listens, so clients reach it while it is still catching up. */
  async start(): Promise<void> {
    if (this.instance.process?.isRunning) return;
    const { process } = await this.instance.launch();
    void process.exited.then((code) => {
      if (!this.askedToEnd.has(process)) this.noteCrash(`ended unasked with ${code}`, process);
    });
  }

  async end(signal: 'SIGKILL' | 'SIGTERM'): Promise<void> {
    const { process } = this.instance;
    if (!process.isRunning) return;
    this.askedToEnd.add(process);
    const code = await withTimeout(process.signal(signal), STOP_MS).catch(() => process.signal('SIGKILL'));
    if (signal === 'SIGTERM' && code !== 0) this.noteCrash(`ended with ${code} after SIGTERM`, process);
  }

  send(signal: 'SIGSTOP' | 'SIGCONT'): void {
    this.instance.process.child.kill(signal);
  }

  skewClockBy(skewMs: number): void {
    const from = trueTime();
    this.clock.skewBy(skewMs);
    this.skews.at(-1)!.until = trueTime();
    this.skews.push({ skewMs, from, until: Infinity });
  }

  async isRelaying(): Promise<boolean> {
    const reply = await this.instance.api.get('/health/ready').catch(() => undefined);
    return reply?.body.relay === 'relaying';
  }

  private noteCrash(what: string, { stderr }: Running): void {
    this.crashes.push(`${this.instance.url} ${what}. Its log ends: ${stderr.slice(-1500)}`);
  }
}
