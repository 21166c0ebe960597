import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { ROOT, Running, temporaryFolder } from '../support/processes.js';

const PROGRAM = `
import createClient from 'openapi-fetch';
import type { components, paths } from './rolebook.js';

type Schemas = components['schemas'];
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const exactly = <Expected>() => <Actual>(value: Actual, ...proof: Same<Actual, Expected> extends true ? [] : [never]) => value;

const [baseUrl, client_secret] = process.argv.slice(2);
const login = await createClient<paths>({ baseUrl }).POST('/oauth2/access_token', {
  body: { grant_type: 'client_credentials', client_id: 'admin', client_secret },
  headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
});
const api = createClient<paths>({ baseUrl, headers: { Authorization: 'Bearer ' + login.data!.access_token } });

const { duty } = (await api.POST('/system/duties', { body: { duty: { name: 'Order' } } })).data!;
const body = { roleTemplate: { name: 'Buyer', requiredModule: null, dutyIds: [exactly<number>()(duty.dutyId)] } };
exactly<Schemas['ModuleReference'] | null | undefined>()(({} as Schemas['UpdateRoleTemplate']).requiredModule);
const created = await api.POST('/system/role-templates', { body });
const path = { roleTemplateId: created.data!.roleTemplate.roleTemplateId };
await api.PUT('/system/role-templates/{roleTemplateId}', {
  params: { path, header: { 'If-Match': created.response.headers.get('ETag')! } },
  body: { roleTemplate: { description: 'Buys' } },
});

const { data, error } = await api.GET('/system/role-templates', { params: { query: { $top: '$max', $filter: 'Type eq 1' } } });
if (error) throw new Error(error.message);
const list: Schemas['RoleTemplateList'] = data;
const first: Schemas['RoleTemplate'] = data.roleTemplates[0]!;
exactly<string>()(data.roleTemplates[0]!.name);
exactly<string | null>()(first.description);
exactly<number | null>()(first.requiredModule.moduleId);
exactly<boolean | undefined>()(first.repository?.isChanged);
exactly<string | null>()(data.paging.nextPageKey);
exactly<number | undefined>()(data.paging.size);
// @ts-expect-error There is no such field.
void data.roleTemplate;

const { commit } = (await api.POST('/system/repository/commits', { body: { commit: { message: 'First' } } })).data!;
const { bundle } = (await api.GET('/system/repository/bundle')).data!;
exactly<string>()(bundle.source.company);
const imported = await api.POST('/system/repository/imports', { params: { query: { $db: 'PROD' } }, body: { import: { bundle } } });
const { events } = (await api.GET('/system/events')).data!;
const deleted = await api.DELETE('/system/role-templates/{roleTemplateId}', { params: { path } });

// @ts-expect-error A template needs a name.
const refused = await api.POST('/system/role-templates', { body: { roleTemplate: {} } });
exactly<number>()(refused.error!.errorMessage.errorMessageId);

console.log(JSON.stringify({
  names: list.roleTemplates.map(({ name, description }) => [name, description]),
  commitId: exactly<number>()(commit.commitId),
  imported: imported.data!.import.changes.map(({ name }) => name),
  firstEvent: exactly<string>()(events[0]!.type),
  statuses: [created.response.status, deleted.response.status, refused.error!.httpStatusCode],
}));
`;

const COMPILER = '--strict --noUncheckedIndexedAccess --skipLibCheck --module nodenext --lib es2023,dom';

it('gives openapi-typescript and openapi-fetch a client with exact types, which works', async () => {
  const { url, api } = await startInstance();
  const project = temporaryFolder();
  symlinkSync(join(ROOT, 'node_modules'), join(project, 'node_modules'));
  writeFileSync(join(project, 'package.json'), '{"type":"module"}');
  writeFileSync(join(project, 'openapi.json'), (await api.get('/openapi.json')).text);
  writeFileSync(join(project, 'program.ts'), `declare const process: { argv: string[] };${PROGRAM}`);

  async function node(...args: string[]) {
    const { code, stdout, stderr } = await new Running([process.execPath, ...args], {}, project).finished();
    if (code !== 0 || stderr) throw new Error(`${args[0]} failed:\n${stdout}${stderr}`);
    return stdout;
  }
  await node('node_modules/openapi-typescript/bin/cli.js', 'openapi.json', '-o', 'rolebook.ts');
  await node('node_modules/typescript/bin/tsc', ...COMPILER.split(' '), 'program.ts');

  expect(JSON.parse(await node('program.js', url, ADMIN_SECRET))).toEqual({
    names: [['Buyer', 'Buys']],
    commitId: 1,
    imported: ['Order', 'Buyer'],
    firstEvent: 'DutyCreated',
    statuses: [201, 202, 400],
  });
}, 180_000);
