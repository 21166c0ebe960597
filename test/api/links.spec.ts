import { expectRefusal, linksIn } from '../support/replies.js';
import { DUTIES, MODULES, TEMPLATES, useServer } from '../support/server.js';

const STARTS = [
  ...[TEMPLATES, DUTIES, MODULES, `${TEMPLATES}/100000/duties`, `${TEMPLATES}/100000/history`],
  ...['changes', 'commits', 'pending-deployments'].map((list) => `/system/repository/${list}`),
].map((path) => `${path}?$top=1&$inlinecount=allpages`);

describe('links', () => {
  const server = useServer({ clients: [{ clientId: 'colleague' }] });

  it('are absolute, keep the $db, and all resolve', async () => {
    const api = (await server.as('colleague')).in('PROD');
    const requiredModule = { moduleId: await api.createModule('Finance') };
    const dutyIds = [await api.createDuty('Order'), await api.createDuty('Pay')];
    await api.createTemplate('Buyer', { requiredModule }, dutyIds);
    await api.commit();
    await api.createTemplate('Seller');

    const starts = [...STARTS, `${TEMPLATES}?$top=1&$filter=Name ne 'a%26b %2B %23'`, `${TEMPLATES}/7`];
    const links = new Set<string>();
    for (const start of starts) for (const link of linksIn((await api.get(start)).text)) links.add(link);

    // A set's iterator also visits what is added on the way.
    for (const link of links) {
      const { status, text } = await server.api.get(link);
      expect([link, status, new URL(link).searchParams.get('$db')]).toEqual([link, 200, 'PROD']);
      for (const further of linksIn(text)) links.add(further);
    }

    const kinds = new Set([...links].map((link) => /([a-z-]+)\/\d+\?/.exec(link)?.[1] ?? 'pages'));
    expect([...kinds].sort().join()).toBe('commits,duties,error-messages,modules,pages,role-templates,users');
  });

  it('follow no forwarded host or scheme from an address that is not trusted', async () => {
    const forwarded = { 'x-forwarded-host': 'example.com', 'x-forwarded-proto': 'https' };
    const { body } = await server.api.get('/system/users/100000', forwarded);
    expect(body.user.userLink).toBe(`${server.api.url}/system/users/100000`);
  });

  it("lead to an error's message, with its blanks", async () => {
    expect((await server.api.ok('GET', '/system/error-messages/109048?$lang=nob')).errorMessage).toMatchObject({
      errorMessageId: 109048,
      message: 'Role template with name {0} already exists',
      translatedMessage: 'Det finnes allerede en rollemal med navnet {0}',
    });
  });

  it('do not lead to what is not there', async () => {
    expectRefusal(await server.api.get('/system/users/7'), 404, 900116);
    expectRefusal(await server.api.get('/system/error-messages/7'), 404, 900002);
  });

  it("list a field's values", async () => {
    const values = (query: string) => server.api.get(`/system/domain-values/applicable-values?${query}`);

    expect((await values('object=duty&field=requiredUserLevel')).body).toEqual({
      domainValues: [
        { key: '100', description: 'Portal user' },
        { key: '200', description: 'User' },
        { key: '300', description: 'Partner' },
        { key: '500', description: 'Administrator' },
      ],
    });
    expect((await values('object=RoleTemplate&field=Status&$lang=nob')).body.domainValues).toEqual([
      { key: '1', description: 'Ny' },
      { key: '4', description: 'Aktiv' },
    ]);
    expectRefusal(await values('object=RoleTemplate&field=Colour'), 400, 900005, 'Colour');
    expectRefusal(await values('field=Status'), 400, 900005, 'object');
  });
});

describe('links, with ROLEBOOK_PUBLIC_URL', () => {
  const server = useServer({ env: { ROLEBOOK_PUBLIC_URL: 'https://roles.example/api/' } });

  it('all begin with it', async () => {
    const created = await server.api.post(TEMPLATES, { name: 'Buyer' });
    const replies = [created, await server.api.get(TEMPLATES), await server.api.get('/nothing/here')];
    const links = [created.headers.get('location')!, ...replies.flatMap(({ text }) => linksIn(text))];

    expect(links).toHaveLength(7);
    for (const link of links) expect(link).toMatch(/^https:\/\/roles\.example\/api\/system\//);
  });
});
