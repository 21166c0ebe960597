import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, namesOf, queryOf } from '../support/replies.js';
import { DUTIES, MODULES, TEMPLATES, useServer } from '../support/server.js';

describeOnEachLog('names', (log) => {
  const server = useServer({ log });

  async function named(name: string) {
    const literal = name.replace(/[*?,\\]/g, '\\$&').replaceAll("'", "''");
    return namesOf(await server.api.all(TEMPLATES + queryOf({ $filter: `Name eq '${literal}'` })));
  }

  it.each(['Sales/North', 'A;B', '100% remote', 'a*b?c,d\\e', `<b>"O'Neil"</b> & co`, '[x]_', '会計 😀', 'null'])(
    'creates, reads, filters, renames and deletes %s like any other',
    async (name) => {
      const { api } = server;
      const id = await api.createTemplate(name);
      expect((await api.template(id)).name).toBe(name);
      expect(await named(name)).toEqual([name]);

      await api.edit(id, { name: `${name} 2` });
      expect([await named(name), await named(`${name} 2`)]).toEqual([[], [`${name} 2`]]);

      await api.ok('DELETE', `${TEMPLATES}/${id}`);
      expect(await named(`${name} 2`)).toEqual([]);
    },
  );

  it('stores a name trimmed and composed', async () => {
    const id = await server.api.createTemplate(' \tCafe\u0301  chef\u00a0\r\n');
    expect((await server.api.template(id)).name).toBe('Caf\u00e9  chef');
  });

  it.each([
    ['a trailing space', 'Buyer', 'Buyer '],
    ['a trailing no-break space', 'Seller', 'Seller\u00a0'],
    ['Unicode form', 'R\u00e9ception', 'Re\u0301ception'],
    ['case, in Norwegian', 'Lønn', 'LØNN'],
    ['case, in Greek', 'οδός', 'ΟΔΌΣ'],
    ['case, in Russian', 'Склад', 'сКЛАД'],
    ['case, in German', 'Straße', 'STRASSE'],
    ['a run of white space', 'Night shift', 'Night \u00a0 shift'],
    ['a zero-width character', 'Auditor', 'Audi\u200btor'],
    ["the stored one's white space", 'Day  shift', 'Day shift'],
    ["the stored one's zero-width character", 'Dri\u200bver', 'Driver'],
  ])('refuses a name that differs only in %s', async (_, first, second) => {
    const { api } = server;
    await api.createTemplate(first);
    const otherId = await api.createTemplate(`Not ${first}`);

    expectRefusal(await api.post(TEMPLATES, { name: second }), 400, 109048);
    expectRefusal(await api.put(`${TEMPLATES}/${otherId}`, { name: second }), 400, 109048);
  });

  it('keeps apart names that differ in an accent', async () => {
    await server.api.createTemplate('Har');
    expect((await server.api.post(TEMPLATES, { name: 'Hår' })).status).toBe(201);
  });

  it("lets a template change its own name's case", async () => {
    const id = await server.api.createTemplate('cashier');
    expect((await server.api.edit(id, { name: 'Cashier' })).name).toBe('Cashier');
  });

  it('finds only the new name right after a rename, and the old one is free', async () => {
    await server.api.edit(await server.api.createTemplate('Old'), { name: 'New' });

    expect(await Promise.all([named('Old'), named('New')])).toEqual([[], ['New']]);
    expect((await server.api.post(TEMPLATES, { name: 'Old' })).status).toBe(201);
  });

  describe.each([
    [TEMPLATES, 109050, 109048],
    [DUTIES, 900100, 900120],
    [MODULES, 900100, 900121],
  ])('at %s', (path, missing, taken) => {
    const create = (name: unknown) => server.api.post(path, { name });

    it.each([undefined, null, '', '   ', '\u00a0\u200b'])('takes %j for no name', async (name) => {
      expectRefusal(await create(name), 400, missing);
    });

    it.each(['a\0b', 'a\0', 'a\nb', 'a\u009fb', 'a\ud800b'])('refuses the character in %j', async (name) => {
      expectRefusal(await create(name), 400, 900102, /U\+[\dA-F]{4}/);
    });

    it('takes 200 characters, and names the limit at 201', async () => {
      expect((await create('😀'.repeat(200))).status).toBe(201);
      expectRefusal(await create('x'.repeat(201)), 400, 900101, '200');
    });

    it('refuses a name that is taken', async () => {
      await create('Økonomi');
      expectRefusal(await create(' øKONOMI'), 400, taken, 'øKONOMI');
    });
  });
});
