import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { eventually } from '../../support/eventually.js';
import { isInstalled } from '../../support/installed.js';
import { Running, temporaryFolder } from '../../support/processes.js';
import { times } from '../../support/times.js';
import { SERIAL } from '../data/templates.js';
import type { Endpoint } from './endpoint.js';

const SCRIPT = fileURLToPath(new URL('requests.lua', import.meta.url));
const MAX_SECONDS = 300;
/** Lets every connection be accepted before any has a request to wait for. */
const LATE_START_MS = 250;

export interface Measured {
  perSecond: number;
  p99Ms: number;
}

/** Loads one endpoint as fast as it answers, run after run. wrk leaves nearly all of the cores to the server. */
export class Wrk {
  private answered = 0;
  private sent = 0;
  private readonly file = join(temporaryFolder(), 'requests');

  /** After so many different requests, they come round again. */
  constructor(
    private readonly endpoint: Endpoint,
    different = 50_000,
  ) {
    assert(isInstalled('wrk'), 'The benchmark needs `wrk` on the PATH. On Debian: apt-get install wrk');
    writeFileSync(this.file, times(different, endpoint.request).join('\0'));
  }

  run({ connections, seconds }: { connections: number; seconds: number }): Promise<Measured> {
    return this.measured(this.start(connections, seconds));
  }

  /** From just before the work until its end. */
  async during(connections: number, work: () => Promise<unknown>): Promise<Measured> {
    const wrk = this.start(connections, MAX_SECONDS, `${connections}`, `${LATE_START_MS}`);
    try {
      await eventually(() => assert.match(wrk.stderr, /started/));
      await work();
      assert(wrk.isRunning, `The load ended before the work did: ${wrk.stderr}`);
    } finally {
      await wrk.signal('SIGINT');
    }
    return this.measured(wrk, LATE_START_MS / 1000);
  }

  /** A run ends with requests under way, which the server may or may not carry out. */
  assertCarriedOut(count: number): void {
    const { answered, sent, endpoint } = this;
    assert(answered <= count && count <= sent, `${endpoint.url} stored ${count}: ${answered} of ${sent} were answered`);
  }

  private start(connections: number, seconds: number, ...lateStart: string[]): Running {
    const options = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout=30s', `--script=${SCRIPT}`];
    const forScript = [this.file, `${this.sent}`, SERIAL, ...lateStart];
    return new Running(['wrk', ...options, this.endpoint.url, '--', ...forScript]);
  }

  private async measured(wrk: Running, idleSeconds = 0): Promise<Measured> {
    const { code, stdout, stderr } = await wrk.finished();
    assert.equal(code, 0, `wrk failed:\n${stdout}${stderr}`);
    const { answered, failed, serial, seconds, p99Ms } = JSON.parse(stdout.trim().split('\n').at(-1)!);
    assert(failed === 0 && answered > 0, `Requests to ${this.endpoint.url} failed:\n${stdout}`);
    this.answered += answered;
    this.sent = serial;
    return { perSecond: answered / (seconds - idleSeconds), p99Ms };
  }
}
