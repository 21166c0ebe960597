import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../support/random.js';
import { ADMIN_SECRET, Instance } from '../../support/instance.js';
import { temporaryFolder } from '../../support/processes.js';
import { Company } from './company.js';
import { DAY, iso, ZONES, type Zone } from './zone.js';

const TOKEN_DAYS = 20;

/** A server with two companies and a clock that stands still between steps, driven by one seed. */
export class Run {
  readonly random: Random;
  /** Picks what to ask. It is apart, so that another question does not shift the steps. */
  readonly sampling: Random;
  readonly zone: Zone;
  readonly instance: Instance;
  readonly companies = [new Company('DEV'), new Company('PROD')];
  /** The cases that really came about. */
  readonly met = new Set<string>();
  readonly trail: string[] = [];
  now = 0;
  /** How far a step may move the clock. */
  horizon = 0;
  private loggedInAt = 0;
  private serials = 0;
  private readonly clockFile = join(temporaryFolder(), 'clock');

  constructor(seed: number, executable?: string) {
    this.random = new Random(`decisions ${seed}`);
    this.sampling = new Random(`questions ${seed}`);
    this.zone = ZONES[seed % ZONES.length];
    const preload = new URL(`../../support/set-clock.js?file=${encodeURIComponent(this.clockFile)}`, import.meta.url);
    const env = { ROLEBOOK_TIME_ZONE: this.zone.name, ROLEBOOK_TOKEN_SECONDS: `${(TOKEN_DAYS * DAY) / 1000}` };
    this.instance = new Instance({ ...env, NODE_OPTIONS: `--import=${preload}` }, executable);
  }

  async start(time: number) {
    this.setClock(time);
    await this.instance.start();
    await this.logIn();
  }

  async restartWithoutReadModel() {
    await this.instance.stop();
    rmSync(join(this.instance.dataDir, 'read-model'), { recursive: true });
    this.note('The server restarts without its read model');
    await this.start(this.now);
  }

  async moveTo(time: number) {
    this.setClock(time);
    this.note(`It is ${iso(time)}`);
    if (time >= this.loggedInAt + TOKEN_DAYS * DAY) await this.logIn();
  }

  /** Sends a command, and notes it with its outcome. */
  async send({ api, name }: Company, method: string, path: string, body?: object) {
    const reply = await api.send(method, path, body);
    this.note(`${name} ${method} ${path} ${JSON.stringify(body) ?? ''} → ${reply.status} ${reply.errorId ?? ''}`);
    return reply;
  }

  serial = () => ++this.serials;
  meet = (label: string, isMet = true) => void (isMet && this.met.add(label));
  note = (line: string) => void this.trail.push(line);

  private setClock(time: number) {
    this.now = time;
    // The server must never read a file that is half written.
    writeFileSync(`${this.clockFile}.next`, `${time}`);
    renameSync(`${this.clockFile}.next`, this.clockFile);
  }

  private async logIn() {
    const api = await this.instance.api.logIn('admin', ADMIN_SECRET);
    for (const company of this.companies) company.api = api.in(company.name);
    this.loggedInAt = this.now;
  }
}
