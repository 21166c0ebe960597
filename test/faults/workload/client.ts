import { setTimeout as sleep } from 'node:timers/promises';
import { withTimeout } from '#runtime';
import { EVALUATION, question } from '../../support/access.js';
import type { Api, Reply } from '../../support/api.js';
import { TEMPLATES } from '../../support/server.js';
import { trueTime } from '../history.js';
import type { Attempt, Check, Count, History, Intent, Question, Read, Write } from '../history.js';
import { Random } from '../../support/random.js';
import type { Acknowledged } from './acknowledged.js';
import { nextIntent } from './intents.js';
import { idIn, outcomeIn, requestFor, showsToken } from './requests.js';

const MAX_ATTEMPTS = 5;
/** An impatient client's retry races its first attempt. A patient one hears what the service says after its 10 s. */
const PATIENCE_MS = [1500, 1500, 1500, 12_000];
const SHUN_MS = 1500;
const BACK_OFF_MS = 250;

/** Does operations, and records them. */
export class Client {
  /** The instance that got its latest request. */
  lastAsked = 0;
  private readonly random: Random;
  private writeCount = 0;
  private shunned = { instance: -1, until: 0 };

  constructor(
    private readonly name: string,
    private readonly apis: Api[],
    private readonly companies: Acknowledged[],
    private readonly history: History,
    private readonly patienceMs = PATIENCE_MS,
  ) {
    this.random = new Random(name);
  }

  async operate(): Promise<void> {
    const known = this.random.pick(this.companies);
    if (known.templateIds.length > 0 && this.random.chance(0.2)) await this.read(known);
    else if (known.questions.length > 0 && this.random.chance(0.1))
      await this.check(known, this.random.pick(known.questions));
    else await this.write(known, nextIntent(this.random, known, this.nextToken()));
    await sleep(this.random.between(0, 40));
  }

  /** Tells whether that very instance takes a new write. */
  async probe(known: Acknowledged, instance: number): Promise<boolean> {
    const token = this.nextToken();
    const write: Write = { kind: 'create', company: known.company, token, name: `Probe ${token}`, attempts: [] };
    this.history.writes.push(write);
    return (await this.attempt(known, write, instance, {})).outcome === 'done';
  }

  async check(
    known: Acknowledged,
    asked: Question,
    instance = this.chooseInstance(),
    statesPosition = this.random.chance(0.5),
  ): Promise<Check> {
    const { mustReflect, headers } = known.demandOf(instance, statesPosition);
    const { company } = known;
    const body = question(asked.username, asked.permission);

    const { reply, attempt } = await this.ask(instance, (api) => api.in(company).post(EVALUATION, body, headers));
    const check: Check = { ...attempt, ...asked, company, mustReflect, statesPosition };
    if (reply?.status === 200) Object.assign(check, { outcome: 'done', isAllowed: reply.body.decision });
    this.history.checks.push(check);
    return check;
  }

  /** Gives the last attempt that was acknowledged, if any was. */
  async write(known: Acknowledged, intent: Intent): Promise<Attempt | undefined> {
    const write: Write = { ...intent, attempts: [] };
    this.history.writes.push(write);
    if (intent.kind !== 'load' && showsToken(intent) && this.random.chance(0.25))
      await this.attempt(known, write, this.chooseInstance(), {});
    else await this.attemptUnderKey(known, write);
    return write.attempts.findLast(({ outcome }) => outcome === 'done');
  }

  nextToken(): string {
    return `${this.name}-${++this.writeCount}`;
  }

  private async attemptUnderKey(known: Acknowledged, write: Write): Promise<void> {
    const headers = { 'idempotency-key': write.token };
    for (let earlierAttempts = 0; earlierAttempts < MAX_ATTEMPTS; earlierAttempts++) {
      // The first retry is prompt, and together they outlast most faults.
      if (earlierAttempts > 1) await sleep(BACK_OFF_MS * 2 ** (earlierAttempts - 1));
      const { outcome } = await this.attempt(known, write, this.chooseInstance(), headers);
      const isOpen = outcome !== 'done' && write.attempts.some((earlier) => earlier.outcome === 'unknown');
      // Now and then a client repeats what has succeeded, as if the answer had been lost.
      if (!isOpen && !(outcome === 'done' && this.random.chance(0.05))) return;
    }
  }

  private async attempt(known: Acknowledged, write: Write, instance: number, headers: Record<string, string>) {
    const [method, path, body] = requestFor(write);
    const { reply, attempt } = await this.ask(instance, (api) =>
      api.in(write.company).send(method, path, body, headers),
    );
    if (reply) Object.assign(attempt, { outcome: outcomeIn(reply), id: idIn(write, reply) });
    write.attempts.push(attempt);
    if (attempt.outcome === 'done') known.note(write, attempt);
    return attempt;
  }

  async read(known: Acknowledged): Promise<void> {
    const [instance, roleTemplateId] = [this.chooseInstance(), this.random.pick(known.templateIds)];
    const { mustReflect, headers } = known.demandOf(instance, this.random.chance(0.7));
    const { company } = known;

    const { reply, attempt } = await this.ask(instance, (api) =>
      api.in(company).get(`${TEMPLATES}/${roleTemplateId}`, headers),
    );
    const read: Read = { ...attempt, company, roleTemplateId, mustReflect };
    if (reply?.status === 200 || reply?.status === 404) {
      const template = reply.body.roleTemplate;
      read.outcome = 'done';
      read.seen = template ? { name: template.name, description: template.description } : null;
    }
    this.history.reads.push(read);
  }

  async count(known: Acknowledged, level: number): Promise<void> {
    const instance = this.chooseInstance();
    const { mustReflect, headers } = known.demandOf(instance, this.random.chance(0.5));
    const { company } = known;
    const filter = `RequiredUserLevel eq ${level}`;

    const { reply, attempt } = await this.ask(instance, (api) =>
      api.in(company).get(`${TEMPLATES}?$filter=${filter}&$inlinecount=allpages&$top=1&$select=Name`, headers),
    );
    const count: Count = { ...attempt, company, level, mustReflect };
    if (reply?.status === 200) Object.assign(count, { outcome: 'done', seen: reply.body.paging.size });
    this.history.counts.push(count);
  }

  /** An attempt that has a reply stands as refused until the caller finds otherwise. */
  private async ask(instance: number, request: (api: Api) => Promise<Reply>) {
    const sentAt = trueTime();
    this.lastAsked = instance;
    const reply = await withTimeout(request(this.apis[instance]), this.random.pick(this.patienceMs)).catch(
      () => undefined,
    );
    const { status, position } = reply ?? {};
    const attempt: Attempt = {
      instance,
      outcome: reply ? 'refused' : 'unknown',
      status,
      position,
      sentAt,
      endedAt: trueTime(),
    };
    if (!reply || reply.status >= 500) {
      // Or failures, being quick, would make up most of the history.
      await sleep(BACK_OFF_MS);
      this.shunned = { instance, until: Date.now() + SHUN_MS };
    }
    return { reply, attempt };
  }

  private chooseInstance(): number {
    const { instance, until } = this.shunned;
    return this.random.pick([...this.apis.keys()].filter((index) => index !== instance || Date.now() > until));
  }
}
