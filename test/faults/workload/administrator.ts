import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../support/api.js';
import { REVOKING_KINDS, trueTime, type History, type Intent, type Question } from '../history.js';
import { Random } from '../../support/random.js';
import { remember, type Acknowledged } from './acknowledged.js';
import { Client } from './client.js';
import { anyResource, contendedName, somePermissions } from './intents.js';

/** One is above every role, and the other below. */
const [HIGH_LEVEL, LOW_LEVEL] = [300, 100];

/** The end of an assignment that expires while the run goes on. */
export const SHORT_MS = 1200;
/** Later than any run ends, and sooner than a clock leaps to. */
const LONG_MS = 3 * 86_400_000;

/**
 * Grants access, uses it, revokes it and at once asks again, which operations drawn at random would seldom do. It
 * expects nothing of the answers: the other clients change the same users and roles meanwhile.
 */
export class Administrator {
  /** Those of something that an instance had allowed, which every instance then answered for. */
  readonly revocationsChecked = { endAssignment: 0, deactivate: 0, putOnLeave: 0, setLevel: 0 };
  /** Those that an instance had allowed, and that every instance then answered for. */
  expiriesChecked = 0;
  private readonly random: Random;
  private readonly client: Client;
  private readonly instances: number[];
  private turn: number;

  constructor(
    name: string,
    apis: Api[],
    private readonly companies: Acknowledged[],
    history: History,
  ) {
    this.random = new Random(`${name}/plans`);
    this.client = new Client(name, apis, companies, history);
    this.instances = [...apis.keys()];
    this.turn = this.random.between(0, REVOKING_KINDS.length - 1);
  }

  async operate(): Promise<void> {
    const known = this.random.pick(this.companies);
    if (known.roles.length === 0 || this.random.chance(0.1)) await this.deployRole(known);
    else await this.grantAndRevoke(known);
    await sleep(this.random.between(0, 40));
  }

  /** Gives a new user a role with a start or an end, asks on both sides of a short one's end, and then acts on it. */
  async operateWithDates(): Promise<void> {
    const { random } = this;
    const known = random.pick(this.companies);
    await sleep(random.between(0, 40));
    const user = known.roles.length > 0 && (await this.hire(known));
    if (!user) return;

    const { roleTemplateId, permissions } = random.pick(known.roles);
    const holding = { userId: user.userId, roleTemplateId };
    const [soon, later] = [SHORT_MS, LONG_MS].map((ms) => new Date(trueTime() + ms).toISOString());
    const dates = random.pick([{ validTo: soon }, { validTo: soon }, { validTo: later }, { validFrom: later }]);
    const assignment = await this.write(known, { kind: 'assign', ...holding, ...dates });
    if (!assignment) return;

    const asked: Question = { username: user.username, permission: permissions[1] };
    const askAll = () => Promise.all(this.instances.map((instance) => this.client.check(known, asked, instance, true)));
    const before = await askAll();
    await sleep(Math.max(0, Date.parse(soon) + 100 - trueTime()));
    const after = await askAll();
    remember(known.questions, asked);
    const isChecked = before.some(({ isAllowed }) => isAllowed) && after.every(({ outcome }) => outcome === 'done');
    if (isChecked && dates.validTo === soon) this.expiriesChecked++;

    const kind = random.pick(['endAssignment', 'deactivate', 'assign', undefined] as const);
    if (kind) await this.write(known, { kind, ...holding, userAssignmentId: assignment.id });
    await askAll();
  }

  private async deployRole(known: Acknowledged): Promise<void> {
    const [name, permissions] = [`Role ${this.client.nextToken()}`, somePermissions(this.random)];
    const duty = await this.write(known, { kind: 'createDuty', name, permissions });
    const role = duty && (await this.write(known, { kind: 'create', name, dutyId: duty.id }));
    if (!role) return;
    // If this is refused, another client's commit has probably taken the template.
    const commit = await this.write(known, { kind: 'commit', roleTemplateId: role.id });
    const commitId = commit?.id ?? known.commitIds.at(-1);
    if (commitId && (await this.write(known, { kind: 'deploy', commitId }))) {
      remember(known.roles, { roleTemplateId: role.id!, permissions });
    }
  }

  private async grantAndRevoke(known: Acknowledged): Promise<void> {
    const user = await (known.users.length > 0 && this.random.chance(0.25) ? this.reinstate(known) : this.hire(known));
    if (!user) return;
    const { userId, username } = user;
    const { roleTemplateId, permissions } = this.random.pick(known.roles);
    const assignment = await this.write(known, { kind: 'assign', userId, roleTemplateId });
    if (!assignment) return;
    if (this.random.chance(0.1)) await this.write(known, { kind: 'assign', userId, roleTemplateId, isBare: true });

    const [ofType, ofOne] = permissions;
    const asked: Question = { username, permission: this.random.pick([anyResource(this.random, ofType), ofOne]) };
    remember(known.questions, asked);
    remember(known.questions, { username: username.toUpperCase(), permission: anyResource(this.random) });
    // So that every instance has allowed it, and could remember that.
    const before = await Promise.all(this.instances.map((instance) => this.client.check(known, asked, instance, true)));

    const kind = REVOKING_KINDS[this.turn++ % REVOKING_KINDS.length];
    const details = {
      endAssignment: { roleTemplateId, userAssignmentId: assignment.id },
      setLevel: { userLevel: LOW_LEVEL },
      deactivate: {},
      putOnLeave: {},
    }[kind];
    if (!(await this.write(known, { kind, userId, ...details }))) return;
    const after = await Promise.all(
      this.instances.flatMap((instance) =>
        [false, true].map((statesPosition) => this.client.check(known, asked, instance, statesPosition)),
      ),
    );
    if (before.some(({ isAllowed }) => isAllowed) && after.every(({ outcome }) => outcome === 'done'))
      this.revocationsChecked[kind]++;
  }

  private async hire(known: Acknowledged) {
    const shared = contendedName(this.random, known).replace(/ +/, '.');
    const username = this.random.chance(0.2) ? shared : `user.${this.client.nextToken()}`;
    const created = await this.write(known, { kind: 'createUser', username, userLevel: HIGH_LEVEL });
    return created && { userId: created.id!, username };
  }

  /** It may be the very user whose access another administrator is revoking. */
  private async reinstate(known: Acknowledged) {
    const user = this.random.pick(known.users);
    await this.write(known, { kind: 'activate', userId: user.userId });
    await this.write(known, { kind: 'setLevel', userId: user.userId, userLevel: HIGH_LEVEL });
    return user;
  }

  private write(known: Acknowledged, intent: Omit<Intent, 'company' | 'token'>) {
    return this.client.write(known, { ...intent, company: known.company, token: this.client.nextToken() });
  }
}
