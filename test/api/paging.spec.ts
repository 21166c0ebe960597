import type { Api } from '../support/api.js';
import { describeOnEachLog } from '../support/each-log.js';
import { expectRefusal, namesOf } from '../support/replies.js';
import { DUTIES, TEMPLATES, useServer } from '../support/server.js';
import { times } from '../support/times.js';

const roles = (first: number, last: number) =>
  times(last - first + 1, (index) => `Role ${String(first + index).padStart(2, '0')}`);

async function page(api: Api, address: string) {
  const { roleTemplates, paging } = await api.ok('GET', address.startsWith('?') ? TEMPLATES + address : address);
  return { names: namesOf(roleTemplates), ...paging };
}

async function fill(api: Api, names: string[]) {
  for (const name of names) await api.createTemplate(name);
}

describeOnEachLog('paging', (log) => {
  const server = useServer({ log, companies: 5 });
  const get = (address: string) => page(server.api, address);
  beforeAll(() => fill(server.api, roles(1, 85)));

  it('gives ten to a page', async () => {
    expect(await get('?')).toEqual({
      names: roles(1, 10),
      pageSize: 10,
      position: 1,
      page: 1,
      firstPageKey: expect.any(String),
      firstPage: expect.stringContaining(server.api.url + TEMPLATES),
      previousPageKey: null,
      previousPage: null,
      nextPageKey: expect.any(String),
      nextPage: expect.stringContaining(server.api.url + TEMPLATES),
    });
  });

  it('goes on, back and to the start by links', async () => {
    const third = await get((await get((await get('?$top=30')).nextPage)).nextPage);

    expect(third).toMatchObject({ names: roles(61, 85), position: 61, page: 3, nextPage: null, nextPageKey: null });
    expect(await get(third.previousPage)).toMatchObject({ names: roles(31, 60), position: 31, page: 2 });
    expect(await get(third.firstPage)).toMatchObject({ names: roles(1, 30), position: 1, previousPage: null });
  });

  it('skips', async () => {
    const skipped = await get('?$skip=20&$top=5');

    expect(skipped).toMatchObject({ names: roles(21, 25), position: 21, page: 5 });
    expect((await get(skipped.nextPage)).names).toEqual(roles(26, 30));
    expect((await get(skipped.previousPage)).names).toEqual(roles(16, 20));
    expect(await get(`?$skip=${'9'.repeat(30)}`)).toMatchObject({ names: [], nextPage: null });
  });

  it.each(['81', '$max', '9'.repeat(30)])('gives the maximum for $top=%s', async (top) => {
    expect(await get(`?$top=${top}`)).toMatchObject({ names: roles(1, 80), pageSize: 80 });
    expect((await server.api.ok('GET', `${DUTIES}?$top=${top.replace('81', '301')}`)).paging.pageSize).toBe(300);
  });

  it('counts what the filter lets through, and leads to the last page', async () => {
    const first = await get("?$inlinecount=allpages&$filter=Name le 'Role 25'");

    expect(first.size).toBe(25);
    expect(await get(first.lastPage)).toMatchObject({ names: roles(21, 25), page: 3, nextPage: null });
    expect((await get(`?$pageKey=${first.lastPageKey}`)).names).toEqual(roles(21, 25));
    expect(await get('?$inlinecount=allpages&$top=0')).toMatchObject({ names: [], size: 85, nextPage: null });
  });

  it('has one empty page for an empty list', async () => {
    const only = await page(server.emptyCompany(), '?$inlinecount=allpages');
    expect(only).toMatchObject({ names: [], size: 0, page: 1, previousPage: null, nextPage: null });
  });

  it('carries the filter, the order and the size in a key', async () => {
    const { nextPageKey } = await get("?$filter=Name eq '*5'&$orderby=Name desc&$top=2");

    expect((await get(`?$pageKey=${nextPageKey}`)).names).toEqual(['Role 65', 'Role 55']);
    expectRefusal(await server.api.get(`${TEMPLATES}?$pageKey=${nextPageKey}&$orderby=Type`), 400, 900065);
  });

  it.each([
    ['$top=-1', 900006],
    ['$skip=1.5', 900006],
    ['$inlinecount=some', 900005],
    ['$pageKey=nonsense', 900065],
    [
      `$pageKey=${Buffer.from('{"position":1,"top":1,"alphabet":"eng","after":[1],"before":[]}').toString('base64url')}`,
      900065,
    ],
  ])('refuses %s', async (query, id) => {
    expectRefusal(await server.api.get(`${TEMPLATES}?${query}`), 400, id, query.split('=')[0]);
  });

  describe('by an alphabet', () => {
    const ORDERS = {
      eng: ['Ære', 'Ål', 'Ärm', 'Ask', 'Eb', 'Éc', 'Ed', 'Øl', 'Ost', 'Zoo'],
      nob: ['Ask', 'Eb', 'Éc', 'Ed', 'Ost', 'Zoo', 'Ære', 'Ärm', 'Øl', 'Ål'],
      swe: ['Ask', 'Eb', 'Éc', 'Ed', 'Ost', 'Zoo', 'Ål', 'Ære', 'Ärm', 'Øl'],
    };
    let api: Api;
    beforeAll(async () => {
      api = server.emptyCompany();
      for (const name of ORDERS.nob.toReversed()) {
        await api.createTemplate(name, { description: name });
        await api.commit({ message: name });
      }
    });

    async function walk(query: string) {
      const names: string[] = [];
      for (let next: string | null = query; next;) {
        const current = await page(api, next);
        names.push(...current.names);
        next = current.nextPageKey && `?$pageKey=${current.nextPageKey}`;
      }
      return names;
    }

    it.each(Object.entries(ORDERS))('sorts and compares text in %s, which a key remembers', async ($lang, names) => {
      for (const field of ['Name', 'Description']) {
        expect(await walk(`?$orderby=${field}&$top=3&$lang=${$lang}`)).toEqual(names);
        const rest = await walk(`?$orderby=${field} desc&$filter=${field} gt 'Éc'&$top=2&$lang=${$lang}`);
        expect(rest).toEqual(names.slice(names.indexOf('Éc') + 1).reverse());
      }
      const list = async (path: string, field: string) => {
        const { paging, ...body } = await api.ok('GET', `/system/repository/${path}?$orderby=${field}&$lang=${$lang}`);
        return (Object.values(body)[0] as object[]).map((item) => item[field]);
      };
      expect(await list('commits', 'message')).toEqual(names);
      expect(await list('pending-deployments', 'name')).toEqual(names);
    });

    it.each(Object.entries(ORDERS))('finds names and draws pages in %s', async ($lang, names) => {
      expect(await walk(`?$orderby=Name&$filter=Name eq 'ä*,e*,øl'&$top=1&$lang=${$lang}`)).toEqual(
        names.filter((name) => /^[ÄEØ]/.test(name)),
      );
      const { text } = await api.get(`${TEMPLATES}?$format=html&$lang=${$lang}`);
      const placeOf = (name: string) => text.indexOf(`>${name}</a>`);
      expect(ORDERS.nob.toSorted((one, other) => placeOf(one) - placeOf(other))).toEqual(names);
    });

    it("keeps a key's order when another language is asked for", async () => {
      const { nextPageKey } = await page(api, '?$orderby=Name&$top=5&$lang=nob');
      expect((await page(api, `?$pageKey=${nextPageKey}&$lang=swe`)).names).toEqual(ORDERS.nob.slice(5));
    });

    it('refuses a key that names no alphabet', async () => {
      const key = { position: 4, top: 2, orderBy: 'Name', after: ['ed', 100006] };
      const reply = await api.get(`${TEMPLATES}?$pageKey=${Buffer.from(JSON.stringify(key)).toString('base64url')}`);
      expectRefusal(reply, 400, 900065);
    });
  });

  describe('while others write', () => {
    it('holds its place when earlier items come and go, its own last one included', async () => {
      const api = server.emptyCompany();
      await fill(api, roles(1, 9));
      const first = await page(api, '?$orderby=Name&$top=3');

      for (const id of [100000, 100002]) await api.ok('DELETE', `${TEMPLATES}/${id}`);
      const second = await page(api, first.nextPage);
      expect(second.names).toEqual(roles(4, 6));

      await fill(api, ['A', 'B', 'C', 'D']);
      expect((await page(api, second.nextPage)).names).toEqual(roles(7, 9));
      expect((await page(api, second.previousPage)).names).toEqual(['C', 'D', 'Role 02']);
    });

    it('meets each lasting item once', async () => {
      const api = server.emptyCompany();
      await fill(api, roles(1, 20));

      const seen: string[] = [];
      for (let next = '?$orderby=RequiredUserLevel,Name desc&$top=3', step = 0; next; step++) {
        const [current] = await Promise.all([page(api, next), fill(api, [`Z ${step}`, `A ${step}`])]);
        seen.push(...current.names);
        next = current.nextPage;
      }
      expect(seen.filter((name) => name.startsWith('Role'))).toEqual(roles(1, 20).reverse());
      expect(new Set(seen).size).toBe(seen.length);
    });

    it('ends on an empty page if the rest is gone', async () => {
      const api = server.emptyCompany();
      await fill(api, roles(1, 3));
      const { nextPage } = await page(api, '?$top=2');
      await api.ok('DELETE', `${TEMPLATES}/100002`);

      const last = await page(api, nextPage);
      expect(last).toMatchObject({ names: [], nextPage: null });
      expect((await page(api, last.previousPage)).names).toEqual(roles(1, 2));
    });
  });
});
