import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Visitor } from '../console/visitor.js';
import { Instance } from '../support/instance.js';
import { executableIn, ROOT, Running, temporaryFolder } from '../support/processes.js';
import { TEMPLATES } from '../support/server.js';
import { found, read } from './manual.js';

const DIFFS = found(read('CONTRIBUTING.md'), /```diff\n--- (.*?)```/gs);
const copy = temporaryFolder();

function apply(diff: string) {
  const path = join(copy, diff.slice(0, diff.indexOf('\n')));
  let source = readFileSync(path, 'utf8');
  for (const [, above, added] of diff.matchAll(/^ (.*\n)((?:\+.*\n)+)/gm)) {
    const parts = source.split(above);
    if (parts.length !== 2) throw new Error(`${path} has this line ${parts.length - 1} times: ${above}`);
    source = parts.join(above + added.replace(/^\+/gm, ''));
  }
  writeFileSync(path, source);
}

const node = (...args: string[]) => new Running([process.execPath, ...args], {}, copy).finished();

describe('the walk through adding a command', () => {
  beforeAll(async () => {
    const names = ['apps', 'libs', 'dist', 'test/support', 'package.json', 'tsconfig.json', 'jest.config.js'];
    for (const name of names) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
    DIFFS.forEach(apply);
    expect(await node('node_modules/typescript/bin/tsc')).toMatchObject({ stdout: '', code: 0 });
  }, 300_000);

  it("changes three files, and the rule's test", () => {
    expect(DIFFS.map((diff) => /^\S+\.spec\.ts/.test(diff))).toEqual([false, true, false, false]);
  });

  it("passes the rule's test", async () => {
    const jest = ['--experimental-vm-modules', 'node_modules/jest/bin/jest.js', '--json', 'libs/catalog/src/templates'];
    const { stdout } = await node(...jest, '-t', 'copies a template without its duties');
    expect(JSON.parse(stdout)).toMatchObject({ numPassedTests: 1, success: true });
  });

  it('gives a route and a form that both copy', async () => {
    const { api } = await new Instance({}, executableIn(copy)).start();
    const { dutyId } = (await api.post('/system/duties', { name: 'Order' })).body.duty;
    const { roleTemplate } = (await api.post(TEMPLATES, { name: 'Buyer', description: 'Buys', dutyIds: [dutyId] }))
      .body;
    const path = `${TEMPLATES}/${roleTemplate.roleTemplateId}`;
    const byRoute = (headers = {}) => api.post(`${path}/outlines`, { outline: { name: 'By route' } }, headers);
    expect([(await byRoute({ 'if-match': '"stale"' })).status, (await byRoute()).status]).toEqual([412, 201]);

    const visitor = new Visitor(api.url);
    await visitor.signIn();
    const refused = await (await visitor.get(path)).submit('/outline', { name: 'By route' });
    expect(refused.faultsBeside('name')).toHaveLength(1);
    expect((await refused.submit('/outline', { name: 'By form' })).status).toBe(303);

    const copies = (await api.all(TEMPLATES)).slice(1);
    expect(copies).toMatchObject(['By route', 'By form'].map((name) => ({ name, description: 'Buys' })));
    for (const { roleTemplateId } of copies) expect(await api.all(`${TEMPLATES}/${roleTemplateId}/duties`)).toEqual([]);
  });
});
