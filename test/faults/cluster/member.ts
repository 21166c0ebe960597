import { withTimeout } from '#runtime';
import { SkewedClock } from '../../support/clock.js';
import { Instance } from '../../support/instance.js';
import type { Env, Running } from '../../support/processes.js';
import { trueTime } from '../history.js';

const MAX_SKEW_AT_START_MS = 3_600_000;
/** Far longer than a shutdown's own limits. */
const STOP_MS = 60_000;

/** An instance that is stopped and started again, and whose every end is accounted for. */
export class Member {
  readonly instance: Instance;
  readonly crashes: string[] = [];
  readonly skews = [{ skewMs: 0, from: 0, until: Infinity }];
  private readonly clock = new SkewedClock();
  private wantedSkewMs = 0;
  private isStarting = false;
  private readonly askedToEnd = new WeakSet<Running>();

  constructor(env: Env, executable: string) {
    this.instance = new Instance({ ROLEBOOK_LOG_LEVEL: 'warn', ...this.clock.env, ...env }, executable);
  }

  /** Resolves once it listens, so clients reach it while it is still catching up. */
  async start(): Promise<void> {
    if (this.instance.process?.isRunning) return;
    this.isStarting = true;
    this.skewClockBy(this.wantedSkewMs);
    const { process } = await this.instance.launch().finally(() => (this.isStarting = false));
    this.skewClockBy(this.wantedSkewMs);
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

  /** A leap waits until a start is over. One that an instance starts in, it cannot tell from days having passed. */
  skewClockBy(wantedMs: number): void {
    this.wantedSkewMs = wantedMs;
    const skewMs = this.isStarting && wantedMs > MAX_SKEW_AT_START_MS ? 0 : wantedMs;
    if (skewMs === this.skews.at(-1)!.skewMs) return;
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
