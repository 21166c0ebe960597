import type { Random } from '../../support/random.js';
import { REPOSITORY } from '../../support/server.js';
import type { Company } from './company.js';
import { isSame, KINDS, TYPES } from './objects.js';

// There are few of each, so that companies clash over names and reach the same content by themselves.
const NAMES = {
  module: ['Sales', 'Stock', 'Finance', 'Service'],
  duty: ['Read', 'Approve', 'Order', 'Pay', 'Count', 'Ship'],
  roleTemplate: ['Clerk', 'Buyer', 'Seller', 'Picker', 'Auditor', 'Planner'],
};
const DESCRIPTIONS = [null, 'one', 'two', 'three'];
const LEVELS = { duty: [100, 200, 200, 300], roleTemplate: [200, 300, 300, 500] };

const pathOf = ({ type, id }) => `${KINDS[type].path}/${id}`;

/** What users do within one company. Each gives whether the service took it: a random step may well be refused. */
export class Edits {
  constructor(
    private readonly company: Company,
    private readonly random: Random,
    private readonly note: (line: string) => void,
  ) {}

  create(type: string, name = this.freeName(type)) {
    const level = LEVELS[type] && { requiredUserLevel: this.random.pick(LEVELS[type]) };
    return this.send('POST', KINDS[type].path, { [type]: { name, ...level } });
  }

  rename = (type: string) => this.change(this.any(type), { name: this.freeName(type) });
  describe = (type: string) => this.change(this.any(type), { description: this.random.pick(DESCRIPTIONS) });
  level = (type: string) => this.change(this.any(type), { requiredUserLevel: this.random.pick(LEVELS[type]) });

  async swap(type: string) {
    const [a, b] = this.random.shuffled(this.company.live(type));
    return (
      b !== undefined &&
      (await this.change(a, { name: 'Aside' })) &&
      (await this.change(b, { name: a.working!.name })) &&
      this.change(a, { name: b.working!.name })
    );
  }

  delete = (type: string, item = this.any(type)) => item && this.send('DELETE', pathOf(item));

  async reuseName(type: string) {
    const item = this.any(type);
    return (await this.delete(type, item)) && this.create(type, item.working!.name);
  }

  grant() {
    const duties = this.random.shuffled(this.company.live('duty')).slice(0, this.random.between(0, 2));
    return this.change(this.any('roleTemplate'), { dutyIds: duties.map(({ id }) => id) });
  }

  requireModule() {
    const moduleId = this.random.pick([null, ...this.company.live('module').map(({ id }) => id)]);
    return this.change(this.any('roleTemplate'), { requiredModule: { moduleId } });
  }

  commit = (ids = {}) =>
    this.changed().length > 0 && this.send('POST', `${REPOSITORY}/commits`, { commit: { message: 'Seen', ...ids } });

  async commitSome() {
    const changed = this.random.shuffled(this.changed());
    if (changed.length < 2) return false;
    const some = changed.slice(0, this.random.between(1, changed.length - 1));
    const idsOf = (type) => some.filter((item) => item.type === type).map(({ id }) => id);
    return this.commit(Object.fromEntries(TYPES.map((type) => [`${type}Ids`, idsOf(type)])));
  }

  discard() {
    const item = this.random.pick(this.changed());
    return item && this.send('POST', `${pathOf(item)}/discard`);
  }

  restore() {
    const item = this.random.pick([...this.company.items.values()]);
    return item && this.send('POST', `${pathOf(item)}/restore`, { restore: { commitId: this.recentCommit(6) } });
  }

  revert = () => this.send('POST', `${REPOSITORY}/commits/${this.recentCommit(2)}/revert`, { revert: {} });
  deploy = () => this.send('POST', `${REPOSITORY}/deployments`, { deployment: { commitId: this.recentCommit(2) } });

  private recentCommit = (back: number) => Math.max(1, this.company.lastCommitId - this.random.between(0, back));
  private any = (type: string) => this.random.pick(this.company.live(type));
  private changed = () => [...this.company.items.values()].filter((item) => !isSame(item.working, item.committed));
  private change = (item, fields) => item && this.send('PUT', pathOf(item), { [item.type]: fields });

  private freeName(type: string): string {
    const taken = this.company.live(type).map(({ working }) => working!.name);
    return this.random.pick(NAMES[type].filter((name) => !taken.includes(name))) ?? taken[0];
  }

  private async send(method: string, path: string, body?: object) {
    const { status, text } = await this.company.api.send(method, path, body);
    this.note(`${this.company.name}: ${method} ${path} ${JSON.stringify(body) ?? ''} gave ${status}`);
    if (status >= 300 && ![400, 403, 404, 409].includes(status)) throw new Error(text);
    return status < 300;
  }
}
