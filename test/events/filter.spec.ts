import { createUser } from '../support/access.js';
import { eventually } from '../support/eventually.js';
import { recordPeople } from '../support/every-event.js';
import { expectRefusal } from '../support/replies.js';
import { DUTIES, IMPORTS, useServer } from '../support/server.js';
import { times } from '../support/times.js';
import { follow, sequences } from './reader.js';

const FEED = '/system/events';
const LIVE = { accept: 'text/event-stream' };
const WITHOUT_PEOPLE = "Type ne 'User*,Assignment*'";

const server = useServer({ companies: 2, clients: [{ clientId: 'narrow', permissions: ['repository:read'] }] });
const cursorOf = ({ sequence, id }) => `${Number(sequence)}:${id}`;
const isAboutPeople = ({ data }) => 'subjectUserId' in data;
const csvSequences = ({ text }) => text.trim().split('\r\n').slice(1).map(Number);
let api, narrow, events;

beforeAll(async () => {
  [api, narrow] = [server.api.in('DEV'), (await server.as('narrow')).in('DEV')];
  // Several slices of the log have no duty's event, and several have no template's.
  await api.createDuty('First');
  const roleTemplates = times(300, (index) => ({ name: `T${index}` }));
  await api.ok('POST', IMPORTS, { bundle: { formatVersion: 1, roleTemplates } });
  await api.createDuty('Second');
  await recordPeople(api, 100000);
  await api.createDuty('Third');
  await api.createTemplate('Last');
  events = await api.events();
});

/** Page after page, until an empty one. */
async function readAll(reader, query: string) {
  const read = [];
  for (let cursor = '0'; ;) {
    const { body, headers } = await reader.get(`${FEED}?${query}&cursor=${cursor}`);
    cursor = headers.get('rolebook-cursor');
    if (body.events.length === 0) return { read, cursor };
    read.push(...body.events);
  }
}

describe('$filter', () => {
  it.each([
    ["Type eq 'dutycreated'", 1, /^DutyCreated$/],
    ["Type in ('DutyCreated','UserCreated')", 100, /^(Duty|User)Created$/],
    ["Type eq '*Deployed' or startswith(Type,'Duty')", 280, /Deployed$|^Duty/],
    ["Type eq 'ModuleDeleted'", 100, /^ModuleDeleted$/],
    ['', 700, /./],
  ])('"%s" gives just those events, by %d or as CSV, and a cursor past the others', async (filter, top, types) => {
    const wanted = events.filter(({ type }) => types.test(type));
    const cursor = cursorOf(events.at(-1));
    expect(await readAll(api, `$filter=${filter}&$top=${top}`)).toEqual({ read: wanted, cursor });

    const csv = await api.get(`${FEED}?$filter=${filter}&$format=csv&$select=Sequence`);
    expect([csvSequences(csv), csv.headers.get('rolebook-cursor')]).toEqual([sequences(wanted), cursor]);
  });

  it('works in the client', async () => {
    const duties = events.filter(({ type }) => type === 'DutyCreated');
    expect(await server.instance.client('DEV').events(duties[0], { filter: "Type eq 'DutyCreated'" })).toEqual(
      duties.slice(1),
    );
  });

  it("works live, and moves the stream's id past what it leaves out", async () => {
    const live = server.emptyCompany();
    const feed = await follow(live, {}, "$filter=Type eq 'DutyCreated'");
    feed.listen();
    await live.createTemplate('Left out');
    await live.ok('POST', DUTIES, { name: 'Sent' });
    await live.createTemplate('Left out too');
    const all = await live.events();
    await eventually(() => expect(feed.lastEventId()).toBe(cursorOf(all[2])));
    expect(feed.frames()).toEqual([{ id: cursorOf(all[1]), event: all[1] }]);
    feed.response.destroy();
  });
});

it.each([
  ['$skip=1', {}, 900011],
  ['$orderby=Sequence desc', {}, 900011],
  ['$orderby=Sequence desc&$format=csv', {}, 900011],
  ['$pageKey=a', {}, 900011],
  ['$inlinecount=allpages', LIVE, 900011],
  ['$top=1', LIVE, 900533],
  ['$select=Type', LIVE, 900533],
  ['$format=json', LIVE, 900533],
  ['cursor=', {}, 900603],
  ['cursor=first', {}, 900534],
  ['cursor=1&after=1', {}, 900535],
  ['logid=a', {}, 900535],
  ['after=first', { 'last-event-id': '1' }, 900006],
])('refuses %s (%j)', async (query, headers, errorId) => {
  expectRefusal(await api.get(`${FEED}?${query}`, headers), 400, errorId);
});

it('refuses a filter on another field, and names the one that works', async () => {
  const message = expect.stringMatching(/Subject.*Type/);
  expect(await api.get(`${FEED}?$filter=Subject eq 'a'`)).toMatchObject({ status: 400, body: { message } });
});

describe('without access:read', () => {
  const expectForbidden = (reply, { sequence }) => {
    expectRefusal(reply, 403, 900531, `Event ${Number(sequence)} is about`);
    expect(reply.body.message).toMatch(/access:read.*\$filter=/);
    expect(reply.body.message).toContain(WITHOUT_PEOPLE);
  };

  it('a page is refused if it would have an event about people, however far in', async () => {
    const first = events.find(isAboutPeople);
    const before = Number(first.sequence) - 1;
    const upToIt = await narrow.ok('GET', `${FEED}?after=${before - 600}&$top=600`);
    expect(upToIt.events).toEqual(events.slice(before - 600, before));

    const queries = [`after=${before - 600}&$top=601`, '$format=csv', "$filter=Type eq '*Created'&$top=1000"];
    for (const query of queries) expectForbidden(await narrow.get(`${FEED}?${query}`), first);
    expectForbidden(await narrow.get(`${FEED}?after=${before}`, LIVE), first);
  });

  it('the filter that the refusal names gives every other event', async () => {
    const { read } = await readAll(narrow, `$filter=${WITHOUT_PEOPLE}&$top=1000`);
    expect(read).toEqual(events.filter((event) => !isAboutPeople(event)));
  });

  it('a live stream says why it ends, and is refused from there', async () => {
    const live = server.emptyCompany();
    const reader = narrow.in(live.company);
    const feed = await follow(reader);
    feed.listen();
    await live.createTemplate('Sent');
    await createUser(live, 'ann');
    await live.createTemplate('Not sent');
    await feed.closed;

    const all = await live.events();
    expect(feed.frames().map(({ event }) => event)).toEqual([all[0]]);
    expect(feed.text()).toMatch(/\n\nevent: error\ndata: \{"httpStatusCode":403,.*access:read.*\n\n$/);
    expectForbidden(await reader.get(FEED, { ...LIVE, 'last-event-id': feed.lastEventId() }), all[1]);
  });
});
