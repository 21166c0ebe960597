import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createRole, createUser, DEACTIVATE, run, USERS } from '../../support/access.js';
import type { Api } from '../../support/api.js';
import { KIND_OF_SERVER, startEventStore } from '../../support/eventstore/start.js';
import { SPREADSHEETS } from '../../support/server.js';
import { times } from '../../support/times.js';
import { interleaved, secondsTaken } from '../load/rounds.js';
import { startRolebook } from '../peers/rolebook.js';
import type { Plan } from '../plan.js';
import { formatted, type Findings } from '../report/figure.js';

const SET_UPS = ['embedded', 'one instance', 'two instances'] as const;
const PAUSE_MS = 200;

/** How long a revocation waits behind the largest change: a sheet of people, each with a role. */
export async function revocation({ manyUsers: people, longRounds }: Plan): Promise<Findings> {
  const rows = times(people, (n) => `user${n},First ${n},Last ${n},user${n}@example.com,Buyer`);
  const sheet = ['Username,First name,Name,Email,Role', ...rows].join('\n');
  const [embedded, one, two] = await interleaved(longRounds, [...SET_UPS], (setUp) => importOnce(setUp, sheet));

  const what = `${formatted(people)} people on EventStoreDB (${KIND_OF_SERVER})`;
  const figure = (name: string, rounds: typeof one, field: 'importing' | 'waiting') => ({
    what: `${what}, against the embedded log: ${name}`,
    unit: 's',
    samples: rounds.map((round) => round[field]),
    baseline: embedded.map((round) => round[field]),
  });
  return {
    figures: [
      figure('the import', one, 'importing'),
      figure("a revocation's longest wait on that instance", one, 'waiting'),
      figure("a revocation's longest wait on another", two, 'waiting'),
    ],
    notes: [
      'On another instance the revocation is sent as the import is stored. An earlier one would not wait, but go first.',
    ],
  };
}

async function importOnce(setUp: (typeof SET_UPS)[number], sheet: string) {
  const servers = setUp === 'embedded' ? undefined : await startEventStore();
  const env = { NODE_OPTIONS: '--max-old-space-size=512', ROLEBOOK_EVENTSTORE_URL: servers?.url };
  const instances = await Promise.all(times(setUp === 'two instances' ? 2 : 1, () => startRolebook(env)));
  const [api, other] = instances.map((instance) => instance.api.in('DEV'));
  await createRole(api, 'Buyer', ['order:create']);
  const leavers: number[] = [];
  while (leavers.length < 500) leavers.push(await createUser(api, `leaver${leavers.length}`));
  const revokeOn = (api: Api) => secondsTaken(() => run(api, `${USERS}/${leavers.pop()}`, DEACTIVATE));
  const { position } = await api.get(USERS);

  let isImported = false;
  const importing = secondsTaken(async () => {
    const { status, text } = await api.post(SPREADSHEETS, sheet, { 'content-type': 'text/csv' });
    isImported = true;
    assert.equal(status, 201, text.slice(0, 500));
  });

  const waits: number[] = [];
  if (other) {
    const isStored = async () => (await other.ok('GET', `/system/events?after=${position}&$top=1`)).events.length > 0;
    while (!isImported && !(await isStored())) await sleep(PAUSE_MS);
    waits.push(await revokeOn(other));
  } else {
    do waits.push(await sleep(PAUSE_MS).then(() => revokeOn(api)));
    while (!isImported);
  }
  const result = { importing: await importing, waiting: Math.max(...waits) };
  await Promise.all(instances.map((instance) => instance.kill()));
  await servers?.stop();
  return result;
}
