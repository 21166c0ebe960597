import { pino } from 'pino';
import { Promoter } from '../../apps/deployer/src/promoter.js';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { positionOf } from '../support/replies.js';
import { IMPORTS } from '../support/server.js';
import { times } from '../support/times.js';

it('leaves a commit pending that the target has no memory for, rather than try it for ever', async () => {
  const [source, target] = [await startInstance(), await startInstance({ NODE_OPTIONS: '--max-old-space-size=128' })];
  const bundle = { formatVersion: 2, roleTemplates: times(40_000, (index) => ({ name: `Role ${index}` })) };
  await source.api.ok('POST', IMPORTS, { bundle, stage: 'working' });
  await source.api.commit();
  const { events } = await source.api.ok('GET', `/system/events?after=${(await positionOf(source.api)) - 1}`);

  const login = { clientId: 'admin', clientSecret: ADMIN_SECRET };
  const route = {
    from: { ...login, url: source.url, company: 'DEV' },
    to: { ...login, url: target.url, company: 'PROD' },
  };
  const lines = [];
  const logger = pino({}, { write: (line) => lines.push(JSON.parse(line).msg) });
  await new Promoter(route, logger, AbortSignal.timeout(90_000)).handle(events[0], '0');

  expect(lines).toEqual([expect.stringMatching(/^Still pending: .*memory/)]);
}, 180_000);
