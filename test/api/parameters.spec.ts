import { expectRefusal, htmlText, positionOf, xmlLeaves } from '../support/replies.js';
import { DUTIES, REPOSITORY, TEMPLATES, useServer } from '../support/server.js';

const FIRST = `${TEMPLATES}/100000`;
const NAME = '<b>R&D</b> "chef"';

describe('the parameters of every request', () => {
  const server = useServer({ env: { ROLEBOOK_COMPANIES: 'ABC-SE,Dev' } });
  const read = async (query: string) => (await server.api.ok('GET', `${FIRST}?${query}`)).roleTemplate;

  beforeAll(async () => {
    await server.api.createTemplate(NAME, { requiredUserLevel: 499 });
    await server.api.createDuty('Look', 100);
  });

  it('match in any letter case, after ?& and percent-encoded', async () => {
    expect(await read('&$SELECT=name&&%24Db=abc-se')).toEqual({ name: NAME });
  });

  it('are refused if they contradict themselves', async () => {
    expectRefusal(await server.api.get(`${FIRST}?$db=DEV&$DB=ABC-SE`), 400, 900008, '$db');
  });

  describe('$format', () => {
    it.each([
      ['', '*/*', 'application/json'],
      ['', 'image/png', 'application/json'],
      ['', 'application/xml', 'application/xml'],
      ['', 'text/xml', 'application/xml'],
      ['', 'application/json;q=0.5, application/xml', 'application/xml'],
      ['', 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'text/html'],
      ['json', 'text/html', 'application/json'],
      ['XML', 'application/json', 'application/xml'],
      ['html', 'application/json', 'text/html'],
    ])('"%s" with Accept %s gives %s, for errors too', async (format, accept, type) => {
      for (const [id, status] of [
        [100000, 200],
        [7, 404],
      ]) {
        const reply = await server.api.get(`${TEMPLATES}/${id}?$format=${format}`, { accept });
        expect([reply.status, reply.headers.get('content-type')]).toEqual([status, `${type}; charset=utf-8`]);
      }
    });

    it('gives the same tree in XML, in PascalCase', async () => {
      expect(xmlLeaves((await server.api.get(`${FIRST}?$format=xml`)).text)).toEqual([
        'RoleTemplate/RoleTemplateId=100000',
        'RoleTemplate/Status=1',
        `RoleTemplate/Name=${NAME}`,
        'RoleTemplate/Description=',
        'RoleTemplate/Type=1',
        'RoleTemplate/RequiredUserLevel=499',
        'RoleTemplate/RequiredModule/ModuleId=',
        'RoleTemplate/RequiredModule/Name=',
        'RoleTemplate/RequiredModule/ModuleLink=',
        'RoleTemplate/Repository/Scope=LOCAL',
        'RoleTemplate/Repository/IsChanged=true',
        'RoleTemplate/Repository/ChangedBy/UserId=100000',
        `RoleTemplate/Repository/ChangedBy/UserLink=${server.api.url}/system/users/100000`,
        'RoleTemplate/Repository/IsPendingDeployment=false',
        `RoleTemplate/RoleTemplateLink=${server.api.url}${FIRST}`,
      ]);
    });

    it.each([
      [TEMPLATES, `RoleTemplates/RoleTemplate/Name=${NAME}`, 'RoleTemplates/Paging/NextPage='],
      [DUTIES, 'Duties/Duty/Name=Look', 'Duties/Paging/NextPage='],
    ])('puts Paging last in the XML of %s', async (path, first, last) => {
      const leaves = xmlLeaves((await server.api.get(`${path}?$format=xml&$select=name`)).text);
      expect([leaves[0], leaves.at(-1)]).toEqual([first, last]);
    });

    it.each([FIRST, TEMPLATES])('escapes text in the HTML of %s', async (path) => {
      const { text } = await server.api.get(`${path}?$format=html`);
      expect(text).not.toContain('<b>R');
      expect(htmlText(text)).toContain(NAME);
    });
  });

  describe('$db', () => {
    it.each([
      ['', 'ABC-SE'],
      ['?$db=dEV', 'DEV'],
    ])('"%s" means %s', async (query, database) => {
      expect((await server.api.ok('GET', `/system/sessions/current${query}`)).session.database).toBe(database);
    });

    it.each(['PROD', ''])('refuses "%s"', async (company) => {
      expectRefusal(await server.api.get(`${TEMPLATES}?$db=${company}`), 400, 900009, `"${company}"`);
    });
  });

  describe('$showDomainDescriptions', () => {
    it('adds a description beside each coded field, and the lower one for a level between two', async () => {
      const template = await read('$showDomainDescriptions=True');
      expect(Object.entries(template).slice(1, 9)).toEqual([
        ['status', 1],
        ['statusDescription', 'New'],
        ['name', NAME],
        ['description', null],
        ['type', 1],
        ['typeDescription', 'Company'],
        ['requiredUserLevel', 499],
        ['requiredUserLevelDescription', 'Partner'],
      ]);
      expect(template.repository.scopeDescription).toBe('Local');
    });

    it.each(['', '$showDomainDescriptions=false'])('adds none for "%s"', async (query) => {
      expect(JSON.stringify(await read(query))).not.toContain('Description');
    });
  });

  it.each([
    [['eng', 'en', 'deu', 'constructor', ''], 'Portal user', 'Duty 7 was not found'],
    [['nob', 'NOR', 'nb'], 'Portalbruker', 'Fant ikke oppgave 7'],
    [['swe', 'sv'], 'Portalanvändare', 'Uppgift 7 hittades inte'],
  ])('$lang %j sets descriptions and translatedMessage', async (codes, description, message) => {
    for (const code of codes) {
      const get = (id: number) => server.api.get(`${DUTIES}/${id}?$lang=${code}&$showDomainDescriptions=true`);
      expect((await get(100000)).body.duty.requiredUserLevelDescription).toBe(description);
      expect((await get(7)).body.translatedMessage).toBe(message);
    }
  });

  it.each([
    ['POST', TEMPLATES, 3, { name: 'Versioned' }],
    ['GET', TEMPLATES, 5, undefined],
    ['PUT', FIRST, 4, {}],
    ['POST', `${FIRST}/duties`, 2, { dutyId: 100000 }],
  ])('$useMinimumVersion finds %s %s at version %d', async (method, path, version, body) => {
    const asking = (wanted: number) => server.api.send(method, `${path}?$useMinimumVersion=${wanted}`, body);
    expectRefusal(await asking(version + 1), 400, 900010, `has version ${version}`);
    expect((await asking(version)).status).toBeLessThan(300);
  });

  describe('$select', () => {
    it.each([
      ['Name, ROLETEMPLATEID', { roleTemplateId: 100000, name: NAME }],
      ['IsChanged,ModuleId', { requiredModule: { moduleId: null }, repository: { isChanged: true } }],
      ['RequiredModule', { requiredModule: { moduleId: null, name: null, moduleLink: null } }],
      ['RequiredModule/Name', { requiredModule: { name: null } }],
    ])('%s returns those fields alone', async (select, expected) => {
      expect(await read(`$select=${select}`)).toEqual(expected);
    });

    it("leaves a list's paging whole", async () => {
      const list = await server.api.ok('GET', `${DUTIES}?$select=Name`);
      expect(list).toEqual({ duties: [{ name: 'Look' }], paging: expect.objectContaining({ pageSize: 10 }) });
    });
  });

  it('accept $expand', async () => {
    expect(await read('$expand=PagingDetails,RequiredModule')).toEqual(await read(''));
  });

  it.each([
    ['$format=csv', 900005],
    ['$select=Colour', 900005],
    ['$showDomainDescriptions=maybe', 900005],
    ['$useMinimumVersion=new', 900006],
  ])('refuse %s before anything is written', async (query, id) => {
    const api = server.api.in('DEV');
    expectRefusal(await api.post(`${TEMPLATES}?${query}`, { name: 'Buyer' }), 400, id, query.split('=')[0]);
    expect(await api.events()).toEqual([]);
  });

  describe('one that would be ignored', () => {
    it.each([TEMPLATES, `${TEMPLATES}/100000/duties`, DUTIES, `${REPOSITORY}/changes`, `${REPOSITORY}/bundle`])(
      'is refused: asOf on %s',
      async (path) => expectRefusal(await server.api.get(`${path}?asOf=2020-01-01`), 400, 900012),
    );

    it.each(['$filtr', '$FILTERS', '%20$filter', '$'])('is refused: %s', async (name) => {
      const position = await positionOf(server.api);
      expectRefusal(await server.api.get(`${TEMPLATES}?${name}=Name eq 'x'`), 400, 900011, '$filter');
      expectRefusal(await server.api.post(`${TEMPLATES}?${name}=1`, { name: 'Unwritten' }), 400, 900011);
      expect(await positionOf(server.api)).toBe(position);
    });

    it("is let through if it is RamBase's, or not a $ one", async () => {
      expect((await server.api.get(`${TEMPLATES}?$showCustomFields=true&$EXPAND=x&_=1`)).status).toBe(200);
    });
  });
});
