import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { ROOT, Running, temporaryFolder } from '../support/processes.js';

const PROGRAM = `
import { RolebookClient, RolebookError, type CloudEvent, type Decision, type UserDetails } from 'rolebook';

const client = new RolebookClient({ url: 'URL', clientId: 'admin', clientSecret: 'secret', company: 'DEV' });
const id: number = (await client.createRoleTemplate({ name: 'Buyer' })).roleTemplateId;
const [event]: CloudEvent[] = await client.events();
// @ts-expect-error A template needs a name, which shows that the types are not just any.
const refusal: unknown = await client.createRoleTemplate({}).catch((error) => error);
const user: UserDetails = await client.createUser({ name: 'Example', authentication: { username: 'ann' } });
const { context }: Decision = await client.explain(user.authentication.username, 'order:approve');
// @ts-expect-error Only a duty has permissions.
() => client.createRoleTemplate({ name: 'Seller', permissions: [] });
console.log(context?.reason, await client.can('ann', 'order:approve'));
console.log(id, event?.type === 'RoleTemplateCreated' && event.data.name, refusal instanceof RolebookError);
`;

async function run(cwd, ...command) {
  const { code, stdout, stderr } = await new Running(command, {}, cwd).finished();
  if (code !== 0) throw new Error(`${command.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout.trim();
}

it('installs from its tarball into an empty folder, serves, and gives a typed client', async () => {
  // Packed from a copy, so that nothing can rebuild the dist that other tests are running.
  const [source, project] = [temporaryFolder(), temporaryFolder()];
  for (const path of ['dist', 'docs', 'README.md', 'LICENSE'])
    cpSync(join(ROOT, path), join(source, path), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(join(source, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = join(source, await run(source, 'npm', 'pack', '--silent'));

  writeFileSync(join(project, 'package.json'), '{"type":"module"}');
  await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts', tarball);

  const server = new Running(
    [join(project, 'node_modules/.bin/rolebook'), 'serve'],
    { PORT: '0', ROLEBOOK_ADMIN_SECRET: 'secret' },
    project,
  );
  const url = await eventually(() => /listening on (\S+)/.exec(server.stdout)[1], 60_000);
  const anyone = new Api(url);
  const signIn = await anyone.get('/system/role-templates?$format=html');
  const stylesheet = /<link rel="stylesheet" href="([^"]+)"/.exec(signIn.text)[1];
  for (const path of [stylesheet, '/docs', '/docs/swagger-ui-bundle.js', '/openapi.json']) {
    expect([path, (await anyone.get(path)).status]).toEqual([path, 200]);
  }

  writeFileSync(join(project, 'program.ts'), PROGRAM.replace('URL', url));
  await run(
    project,
    process.execPath,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'program.ts',
  );
  expect(await run(project, process.execPath, 'program.js')).toBe('notGranted false\n100000 Buyer true');
  expect(await server.signal('SIGTERM')).toBe(0);
}, 240_000);
