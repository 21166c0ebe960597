import type { Api } from '../support/api.js';
import { startInstance } from '../support/instance.js';
import { clientsFile, TEMPLATES } from '../support/server.js';
import { times } from '../support/times.js';
import { Visitor } from './visitor.js';

const READ = ['templates:read', 'repository:read'];
const CLIENTS = {
  viewer: { companies: ['DEV', 'PROD'], permissions: ['templates:read'] },
  auditor: { companies: ['DEV', 'PROD'], permissions: READ },
  developer: {
    companies: ['DEV'],
    permissions: [...READ, 'templates:write', 'repository:commit', 'repository:deploy'],
  },
};

let api: Api;
let admin: Visitor;
let id: number;
const signedIn = (clientId: keyof typeof CLIENTS) => new Visitor(api.url).signIn(clientId, 'secret');

beforeAll(async () => {
  const clients = Object.entries(CLIENTS).map(([clientId, rights], index) => ({
    clientId,
    secret: 'secret',
    userId: index + 1,
    ...rights,
  }));
  ({ api } = await startInstance(clientsFile(clients)));
  admin = await new Visitor(api.url).signIn();

  id = await api.createTemplate("Buyer's aide", {}, [await api.createDuty('Order')]);
  await api.commit();
  await api.edit(id, { description: 'Edited' });
});

describe('HTML for a caller with a token', () => {
  it("keeps a write's status and shows its answer", async () => {
    const reply = await api.post('/system/modules?$format=html', { name: 'Finance' });
    expect([reply.status, reply.headers.get('content-type')]).toEqual([201, 'text/html; charset=utf-8']);
    expect(reply.text).toContain('<dd>Finance</dd>');
  });

  it("shows an error's id, status, message and translation", async () => {
    const { status, text } = await api.post(`${TEMPLATES}?$format=html&$lang=nob`, { name: '' });
    const { body } = await api.post(`${TEMPLATES}?$lang=nob`, { name: '' });
    expect(status).toBe(400);
    for (const part of ['Error 109050, HTTP status 400', body.message, body.translatedMessage])
      expect(text).toContain(part);
  });

  it('has no forms, and never the token', async () => {
    const page = await new Visitor(api.url).get(`${TEMPLATES}/${id}?$access_token=${api.token}`);
    expect(page.names).toEqual(['Order']);
    expect(page.html).not.toContain('method="post"');
    expect(page.html).not.toContain(api.token);
  });

  it('honours $select and asOf', async () => {
    const selected = await admin.get(`${TEMPLATES}?$select=Name`);
    expect(selected.text).toContain("Buyer's aide");
    expect(selected.text).not.toContain('Edited');

    const past = await admin.get(`${TEMPLATES}/${id}?asOf=2999-01-01`);
    expect([past.status, past.text]).toEqual([200, expect.stringContaining('description Edited')]);
  });
});

it.each([
  [TEMPLATES, 200],
  ['/console/sign-in', 200],
  ['/system/sessions/current', 200],
  [`${TEMPLATES}/1`, 404],
  [`${TEMPLATES}/one`, 400],
  [`${TEMPLATES}?$filter=Name`, 400],
  [`${TEMPLATES}?$db=DEV&$db=PROD`, 400],
  ['/nowhere', 404],
  ['/%zz', 400],
])('answers %s with %i and a policy that allows no script or frame', async (path, status) => {
  const page = await admin.get(path);
  expect([page.status, page.html.slice(0, 15)]).toEqual([status, '<!doctype html>']);
  expect(page.headers.get('content-security-policy')).toBe(
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  );
  expect(page.headers.get('referrer-policy')).toBe('same-origin');
});

it('leaves its own routes out of OpenAPI', async () => {
  const paths = Object.keys((await api.ok('GET', '/openapi.json')).paths);
  expect(paths.filter((path) => path === '/' || path.startsWith('/console'))).toEqual([]);
});

describe('permissions', () => {
  it('withhold the repository from a client that may not read it', async () => {
    const viewer = await signedIn('viewer');
    for (const path of [TEMPLATES, `${TEMPLATES}/${id}`]) {
      expect((await admin.get(path)).text).toMatch(/Changed.*Pending/);
      expect((await viewer.get(path)).text).not.toMatch(/changed|pending|commit|history|scope/i);
    }
    for (const path of [`${TEMPLATES}?show=changed`, `${TEMPLATES}/${id}/history`, '/system/repository/changes']) {
      expect((await viewer.get(path)).status).toBe(403);
    }
  });

  it.each([
    TEMPLATES,
    `${TEMPLATES}/100000`,
    `${TEMPLATES}/100000/history`,
    '/system/duties',
    '/system/duties/100000',
    '/system/repository/changes',
    '/system/repository/commits/1',
    '/system/repository/pending-deployments',
  ])('hide the actions on %s from a client that may only read', async (path) => {
    const actions = async (visitor: Visitor) =>
      (await visitor.get(path)).addresses.filter((address) =>
        /^\/console\/(?!sign-out|console\.css|icon|start|.*\/compare)/.test(address),
      );
    expect(await actions(admin)).not.toEqual([]);
    expect(await actions(await signedIn('auditor'))).toEqual([]);
  });

  it('refuse a hidden action that is posted all the same', async () => {
    const auditor = await signedIn('auditor');
    const { fields } = (await auditor.get(TEMPLATES)).form('sign-out');
    fields.set('etag', (await api.get(`${TEMPLATES}/${id}`)).headers.get('etag')!);

    const reply = await auditor.send('POST', `/console/role-templates/${id}/delete`, fields.toString());
    expect([reply.status, reply.text]).toEqual([403, expect.stringContaining('templates:write')]);
    expect((await api.template(id)).description).toBe('Edited');
  });

  it('keep a client out of a company that it does not have', async () => {
    const developer = await signedIn('developer');
    expect((await developer.get('/system/repository/pending-deployments')).text).not.toContain('PROD');
    expect((await developer.get(`${TEMPLATES}?$db=PROD`)).status).toBe(403);
    expect((await developer.get('/console/promotion?to=PROD')).status).toBe(400);
  });
});

describe('long lists', () => {
  const names = times(60, (index) => `Bulk ${String(index).padStart(2, '0')}`);
  const modules = times(301, (index) => ({ name: `Module ${index}` }));

  beforeAll(async () => {
    const duties = names.map((name) => ({ name }));
    const roleTemplates = [
      ...names.map((name) => ({ name, duties: names })),
      ...modules.map(({ name }) => ({ name, module: name })),
    ];
    await api
      .in('PROD')
      .ok('POST', '/system/repository/imports', { bundle: { formatVersion: 1, modules, duties, roleTemplates } });
  });

  async function everyPage(path: string | undefined) {
    const pages = [];
    for (let next = path; next; next = pages.at(-1)!.link('Next')) pages.push(await admin.get(next));
    return pages;
  }

  it.each([`${TEMPLATES}?search=bulk&`, `${TEMPLATES}/100000?`, '/system/duties?'])(
    'pages through all of %s',
    async (path) => {
      const pages = await everyPage(`${path}$db=PROD`);
      expect(pages.map((page) => page.names.length)).toEqual([25, 25, 10]);
      expect(pages.flatMap((page) => page.names)).toEqual(names);
      expect((await admin.get(pages[2].link('Previous')!)).names).toEqual(pages[1].names);
    },
  );

  it('keeps the duties that another page of ticks has', async () => {
    const first = await admin.get('/console/role-templates/100000/duties?$db=PROD&$top=25');
    const second = await admin.get(first.link('Next')!);
    const { fields } = second.form('/duties');
    expect([second.text.match(/Bulk \d+/g)!.slice(-25), fields.getAll('dutyIds').length]).toEqual([
      names.slice(25, 50),
      60,
    ]);
    expect((await second.submit('/duties')).status).toBe(303);
    expect(await api.in('PROD').all(`${TEMPLATES}/100000/duties`)).toHaveLength(60);
  });

  it("pages through all of a commit's changes", async () => {
    const pages = await everyPage('/system/repository/commits/1?$db=PROD');
    expect(new Set(pages.flatMap((page) => page.addresses.filter((address) => /\d\/history/.test(address)))).size).toBe(
      361 + 60 + 301,
    );
  });

  it('offers every module', async () => {
    expect((await admin.get('/console/role-templates/new?$db=PROD')).html.match(/>Module \d+</g)).toHaveLength(301);
  });

  it('keeps the search when it sorts, and takes a quote literally', async () => {
    const page = await admin.get(`${TEMPLATES}?$db=PROD&search=bulk 0`);
    expect((await admin.get(page.link('Name')!)).names).toEqual(names.slice(0, 10).reverse());
    expect((await admin.get(`${TEMPLATES}?search=r's`)).names).toEqual(["Buyer's aide"]);
    expect((await admin.get(`${TEMPLATES}?search=*`)).text).toContain('Nothing matches');
  });
});
