import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../support/api.js';
import { Random, weighted } from '../../support/random.js';
import type { History, Intent } from '../history.js';
import type { Acknowledged } from './acknowledged.js';
import { Client } from './client.js';
import type { Loader } from './loader.js';

/** A change of a user may revoke, and so interrupts a load's turn. With many of those, no load would land. */
const MIX = weighted({ count: 16, read: 4, create: 6, update: 12, createUser: 1, putOnLeave: 1 });

/** Races the loads with small writes to their company, and looks for half of one. It rests between loads. */
export class Rival {
  private readonly random: Random;
  private readonly client: Client;

  constructor(
    name: string,
    apis: Api[],
    private readonly known: Acknowledged,
    history: History,
    private readonly loader: Loader,
  ) {
    this.random = new Random(`${name}/plans`);
    this.client = new Client(name, apis, [known], history);
  }

  async operate(): Promise<void> {
    if (this.loader.isActive) await this.act();
    await sleep(this.random.between(50, 200));
  }

  private act(): Promise<unknown> {
    const { random, client, known } = this;
    const token = client.nextToken();
    const write = (intent: Omit<Intent, 'company' | 'token'>) =>
      client.write(known, { ...intent, company: known.company, token });
    const [kind, roleTemplateId, user] = [random.pick(MIX), random.pick(known.templateIds), random.pick(known.users)];

    // Half of a load would show in its own count, and in that of the one before.
    if (kind === 'count') return client.count(known, random.pick(this.loader.levels.slice(-2)));
    if (kind === 'read' && roleTemplateId) return client.read(known);
    if (kind === 'update' && roleTemplateId) return write({ kind, roleTemplateId });
    if (kind === 'createUser') return write({ kind, username: `user.${token}`, userLevel: 200 });
    if (kind === 'putOnLeave' && user) return write({ kind, userId: user.userId });
    return write({ kind: 'create', name: `Role ${token}` });
  }
}
