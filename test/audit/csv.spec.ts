import { parse } from 'csv-parse/sync';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { get } from 'node:http';
import { Visitor } from '../console/visitor.js';
import { assign, createRole, createUser, deployAll, setConflicts, USERS, VIOLATIONS } from '../support/access.js';
import type { Api } from '../support/api.js';
import { eventually } from '../support/eventually.js';
import { openFilesOf } from '../support/open-files.js';
import { expectRefusal, queryOf } from '../support/replies.js';
import { DUTIES, HISTORY, MODULES, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';

const FORMULA = '=HYPERLINK("https://example.com")';
/** Too much text for the main thread. */
const MANY = 1200;

const asCsv = (path: string) => `${path}${path.includes('?') ? '&' : '?'}$format=csv`;

async function rowsOf(api: Api, path: string): Promise<Record<string, string>[]> {
  const { status, text } = await api.get(asCsv(path));
  if (status !== 200) throw new Error(`${path} gave ${status}: ${text}`);
  return parse(text, { columns: true });
}

describe('$format=csv', () => {
  const server = useServer({ companies: 1, clients: [{ clientId: 'reviewer', permissions: ['repository:read'] }] });
  let large: Api;

  beforeAll(async () => {
    const { api } = server;
    await api.createModule('Lønn');
    const [buyer, payer] = [await createRole(api, 'Buyer', ['a:b', 'c:d']), await createRole(api, 'Payer', [])];
    await setConflicts(api, payer.dutyId, [buyer.dutyId]);
    await deployAll(api);
    const ann = await createUser(api, 'ann');
    await createUser(api, 'odd', { name: FORMULA });
    await assign(api, ann, buyer.roleId);
    await assign(api, ann, payer.roleId, { exceptionReason: 'Holiday cover' });
    const dutyIds = [await api.createDuty('Count')];
    await api.edit(buyer.roleId, { name: 'Purchaser', requiredModule: { moduleId: 100000 }, dutyIds });
    await api.commit();
    await api.createTemplate('Draft');

    large = server.emptyCompany();
    const roleTemplates = times(MANY, (index) => ({ name: `Role ${index}`, description: 'ø'.repeat(900) }));
    await large.ok('POST', '/system/repository/imports', { bundle: { formatVersion: 1, roleTemplates } });
  });

  it('gives a row for each item of every list in the OpenAPI document, and is offered for nothing else', async () => {
    const { paths } = await server.api.ok('GET', '/openapi.json');
    const ids = { userId: 1000000, commitId: 4 };
    let lists = 0;

    for (const [pattern, item] of Object.entries<object>(paths)) {
      for (const [method, { responses, parameters = [] }] of Object.entries(item)) {
        const content = responses[200]?.content ?? {};
        const isList = /List$/.test(content['application/json']?.schema.$ref ?? '');
        const formats = parameters.find(({ name }) => name === '$format')?.schema.enum ?? [];
        const offers = ['text/csv' in content, formats.includes('csv')];
        expect([method, pattern, ...offers]).toEqual([method, pattern, isList, isList]);
        if (!isList) continue;

        lists++;
        const path = pattern.replace(/\{(\w+)\}/g, (_, name) => ids[name] ?? 100000);
        const address = `${path}?${path.includes('domain-values') ? 'object=User&field=Status' : ''}`;
        const [items] = Object.values<object[]>(await server.api.ok('GET', `${address}&$top=$max`));
        const rows = await rowsOf(server.api, address);
        expect([address, rows.length]).toEqual([address, items.length || 'an example']);

        for (const [field, value] of Object.entries(items[0])) {
          if (typeof value === 'object' || field.endsWith('Link')) continue;
          expect([address, rows[0][field[0].toUpperCase() + field.slice(1)]]).toEqual([address, `${value}`]);
        }
      }
    }
    expect(lists).toBeGreaterThan(25);
  });

  it('is a file for Excel, with its header also when it is empty', async () => {
    const authorization = `Bearer ${server.api.token}`;
    const response = await fetch(server.api.url + asCsv(`${MODULES}?$db=PROD`), { headers: { authorization } });

    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': expect.stringMatching(/^attachment; filename="PROD-modules-\d{4}-\d\d-\d\d\.csv"$/),
      'rolebook-position': '0',
    });
    expect(Buffer.from(await response.arrayBuffer()).toString()).toBe(
      '\uFEFFModuleId,Name,Description,Repository/Scope,Repository/IsChanged,Repository/ChangedBy/UserId,' +
        'Repository/IsPendingDeployment\r\n',
    );
    expect((await server.api.get(asCsv(`${MODULES}?$select=Name,ModuleId&$lang=nob`))).text).toBe(
      'Name;ModuleId\r\nLønn;100000\r\n',
    );
  });

  it('flattens groups and lists, and tells differences in words', async () => {
    expect(await rowsOf(server.api, `${DUTIES}?$top=1`)).toMatchObject([{ Permissions: 'a:b\nc:d' }]);
    expect(await rowsOf(server.api, VIOLATIONS)).toMatchObject([
      { 'User/Username': 'ann', 'Duties/Name': 'Buyer\nPayer', ExceptionReason: 'Holiday cover' },
    ]);
    expect(await rowsOf(server.api, `${HISTORY}?$filter=FormerName eq 'Buyer'&$select=Differences`)).toEqual([
      { Differences: 'name: Buyer → Purchaser\nmoduleId: Lønn (100000)\ndutyIds: added Count; removed Buyer' },
    ]);
    expect(await rowsOf(server.api, `${USERS}?$select=Name,StatusDescription&$showDomainDescriptions=true`)).toEqual([
      { Name: 'Example', StatusDescription: 'Active' },
      { Name: `'${FORMULA}`, StatusDescription: 'Active' },
    ]);
    expect(await rowsOf(server.api, `${USERS}?$select=UserLink&$top=1`)).toEqual([
      { UserLink: `${server.api.url}${USERS}/1000000` },
    ]);
  });

  it('takes $filter, $orderby, $top and $skip, and from a page key the whole of its list', async () => {
    const list = TEMPLATES + queryOf({ $filter: "Name eq 'Role 1?'", $orderby: 'Name desc' });
    const namesIn = async (path: string) => (await rowsOf(large, path)).map(({ Name }) => Name);
    const all = times(10, (index) => `Role ${19 - index}`);

    expect(await namesIn(list)).toEqual(all);
    expect(await namesIn(`${list}&$skip=2&$top=3`)).toEqual(all.slice(2, 5));
    expect(await namesIn(`${list}&$skip=8&$top=$max`)).toEqual(all.slice(8));
    const { nextPageKey } = (await large.ok('GET', `${list}&$top=4`)).paging;
    expect(await namesIn(`${TEMPLATES}?$pageKey=${nextPageKey}`)).toEqual(all);
  });

  it('is refused for what is no list, and a fault is an ordinary error rather than a file', async () => {
    expectRefusal(await server.api.get(asCsv(`${TEMPLATES}/100000`)), 400, 900005, 'Use one of: json, xml, html');
    expectRefusal(await server.api.delete(asCsv(`${TEMPLATES}/100002`)), 400, 900005);
    expect((await server.api.template(100002)).name).toBe('Draft');

    expectRefusal(await server.api.get(asCsv('/system/events?$skip=1')), 400, 900011, '$skip');

    const refused = await server.api.get(asCsv(`${TEMPLATES}?$orderby=Colour`));
    expectRefusal(refused, 400, 900005);
    expect(refused.headers.has('content-disposition')).toBe(false);
  });

  it('withholds what JSON withholds', async () => {
    const reviewer = await server.as('reviewer');
    const { text, headers } = await reviewer.get(asCsv(HISTORY));

    expect(text).toContain('Purchaser');
    expect(text).not.toMatch(/\bann\b|Holiday/);
    expect(headers.get('rolebook-withheld')).toBe('user, userAssignment');
    expectRefusal(await reviewer.get(asCsv(USERS)), 403, 900022, 'access:read');
  });

  it("serves a browser with the console's cookie, also where the route has a page", async () => {
    const visitor = await new Visitor(server.api.url).signIn();
    for (const company of ['DEV', large.company!]) {
      const { status, html } = await visitor.get(asCsv(`${TEMPLATES}?$db=${company}`));
      expect(status).toBe(200);
      expect(html === (await server.api.in(company).get(asCsv(TEMPLATES))).text).toBe(true);
    }
    const refused = await visitor.get(asCsv(`${TEMPLATES}?$orderby=Colour`));
    expect([refused.status, refused.headers.get('content-type')]).toEqual([400, 'text/html; charset=utf-8']);
  });

  describe('of a long list', () => {
    it('has every row once, and tells its length', async () => {
      const { text, headers } = await large.get(asCsv(`${TEMPLATES}?$orderby=Description,RoleTemplateId desc`));
      const rows = parse<{ Name: string }>(text, { columns: true });

      expect(rows.map(({ Name }) => Name)).toEqual((await large.all(TEMPLATES)).map(({ name }) => name).reverse());
      expect(Number(headers.get('content-length'))).toBe(Buffer.byteLength(`\uFEFF${text}`));
      const head = await large.send('HEAD', asCsv(TEMPLATES));
      expect(head.headers.get('content-length')).toBe(headers.get('content-length'));
    });

    it('has the whole feed, under one header', async () => {
      const rows = await rowsOf(large, '/system/events?after=2');
      const events = (await large.events()).slice(2);
      expect(events.length).toBeGreaterThan(MANY);
      expect(rows.map(({ Id, Data }) => [Id, JSON.parse(Data)])).toEqual(events.map(({ id, data }) => [id, data]));
    });

    it('is the state at its position, whatever is written meanwhile', async () => {
      const exporting = large.get(asCsv(`${HISTORY}?$select=Sequence,Differences`));
      for (const name of times(20, (index) => `Meanwhile ${index}`)) await large.createModule(name);
      const { text, position } = await exporting;

      const sequences = parse<{ Sequence: string }>(text, { columns: true }).map(({ Sequence }) => Number(Sequence));
      expect(sequences).toEqual(times(position, (index) => index + 1));
    });

    it('leaves no file behind, also when its reader leaves', async () => {
      const { dataDir, process: running } = server.instance;
      const headers = { authorization: `Bearer ${large.token}` };
      const request = get(large.url + asCsv(`${HISTORY}?$db=${large.company}`), { headers });
      await once(request, 'response');
      request.destroy();

      await eventually(() => {
        const files = [...readdirSync(dataDir), ...openFilesOf(running)];
        expect(files.filter((name) => name.includes('export-'))).toEqual([]);
      });
      expect(running.stderr.match(/.*(Unexpected error|Warning).*/g)).toBe(null);
    });
  });
});
