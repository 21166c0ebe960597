import { Holdings } from '../../docs/examples/holdings.js';
import { assign, ASSIGNMENTS, createRole, createUser, deployAll, GRANTS, ROLES, USERS } from '../support/access.js';
import { eventually } from '../support/eventually.js';
import { PRIVATE_TEXT, recordPeople } from '../support/every-event.js';
import { startOnDataOf } from '../support/fixtures.js';
import { DUTIES, useServer } from '../support/server.js';
import { heldByConsumer, heldInGrants } from './held.js';
import { follow } from './reader.js';

function consumerOf(events) {
  const holdings = new Holdings();
  for (const event of events) holdings.take(event);
  return holdings;
}

describe('events about people', () => {
  const server = useServer();
  let events, holder;
  beforeAll(async () => {
    const { api } = server;
    const { roleId, dutyId } = await createRole(api, 'Picker', ['goods:pick']);
    holder = await recordPeople(api, roleId);
    await api.ok('PUT', `${DUTIES}/${dutyId}`, { permissions: ['goods:ship'] });
    await deployAll(api);
    events = await api.events();
  });

  it('name the author as userId, and the person as subjectUserId', () => {
    expect(events.findLast(({ type }) => type === 'AssignmentUpdated')).toMatchObject({
      subject: 'roles/100000/user-assignments/100001',
      data: { userId: 100000, subjectUserId: holder, validTo: '2100-01-01T00:00:00.000Z' },
    });
  });

  it.each(['json', 'xml', 'html'])('have nothing private on the feed as %s', async (format) => {
    const textOf = async (path) => (await server.api.get(`${path}?$format=${format}`)).text;
    for (const path of [USERS, ASSIGNMENTS]) expect(await textOf(path)).toMatch(PRIVATE_TEXT);

    const feed = await textOf('/system/events');
    for (const { id } of events) expect(feed).toContain(id);
    expect(feed).not.toMatch(PRIVATE_TEXT);
  });

  it('have nothing private on the live stream, whether old or new', async () => {
    const api = server.api.in('PROD');
    const { roleId } = await createRole(api, 'Picker', []);
    const early = await follow(api);
    early.listen();
    await recordPeople(api, roleId);
    const late = await follow(api, { 'last-event-id': '0' });
    late.listen();

    const all = await api.events();
    for (const { frames, response } of [early, late]) {
      await eventually(() => expect(frames().map(({ event }) => event)).toEqual(all));
      expect(JSON.stringify(frames())).not.toMatch(PRIVATE_TEXT);
      response.destroy();
    }
  });

  describe('in the example consumer', () => {
    it('count once the whole change has come', () => {
      expect(events.slice(-2).map(({ type }) => type)).toEqual(['DutyDeployed', 'DeploymentRecorded']);
      expect(heldByConsumer(consumerOf(events.slice(0, -1)))).toEqual([`${holder} goods:pick`]);
      expect(heldByConsumer(consumerOf(events))).toEqual([`${holder} goods:ship`]);
    });

    it('may be repeated', () => {
      const repeated = [...events.slice(0, 9), ...events.slice(3), ...events.slice(0, -4)];
      expect(heldByConsumer(consumerOf(repeated))).toEqual([`${holder} goods:ship`]);
    });

    it('are refused after a gap or a restore', () => {
      expect(() => consumerOf(events.toSpliced(4, 1))).toThrow('Event 5 is missing');
      expect(() => consumerOf([...events, { ...events[4], id: 'another' }])).toThrow('The log was restored');
    });
  });
});

it.each(['v1', 'v2'])(
  'lets the example consumer follow a log that began as %s, without permissions',
  async (version) => {
    const instance = await startOnDataOf(version);
    const { api } = instance;
    const { roleId } = (await api.all(ROLES)).find(({ name }) => name === 'Warehouse manager');
    const userId = await createUser(api, 'ann', { userLevel: 500 });
    await assign(api, userId, roleId);

    const grants = await api.all(GRANTS);
    expect(grants).toMatchObject([{ permission: null }]);
    expect(heldByConsumer(consumerOf(await api.events()))).toEqual([]);

    await api.ok('PUT', `${DUTIES}/${grants[0].duty.dutyId}`, { permissions: ['goods:pick'] });
    await deployAll(api);
    expect(heldInGrants(await api.all(GRANTS))).toEqual([`${userId} goods:pick`]);
    expect(heldByConsumer(consumerOf(await api.events()))).toEqual([`${userId} goods:pick`]);
    await instance.stop();
  },
);
