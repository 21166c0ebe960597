import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { can } from '../support/access.js';
import { Clock } from '../support/clock.js';
import { copyOfFixture, FIXTURES } from '../support/fixtures.js';
import { startInstance } from '../support/instance.js';
import { ALL_PERMISSIONS, clientsFile, secretOf } from '../support/server.js';
import { answersOf } from './v2/people-answers.js';

const { times, keyed, answers } = JSON.parse(readFileSync(join(FIXTURES, 'v2/people/answers.json'), 'utf8'));
const HR = { clientId: 'hr', secret: secretOf('hr'), userId: 100001, name: 'HR system', companies: ['PROD'] };

it('opens the people of version 2 whole, with their past and their idempotency keys', async () => {
  // An hour after the recording, while its keys live.
  const clock = new Clock();
  clock.pass(Math.round((Date.parse(times.at(-1)) - Date.now()) / 60_000) + 60);
  const { api } = await startInstance({
    ROLEBOOK_DATA_DIR: copyOfFixture('v2/people/data'),
    ...clientsFile([{ ...HR, permissions: ALL_PERMISSIONS }]),
    ...clock.env,
  });
  expect(await answersOf(api, times)).toMatchObject(answers);

  const hr = await api.logIn('hr', secretOf('hr'));
  for (const { company, path, body, key, status } of keyed) {
    const { status: repeated, position } = await hr.in(company).post(path, body, { 'idempotency-key': key });
    expect([repeated, position]).toEqual([status, answers[company].events.length]);
  }

  const mayOrder = (username: string) => can(api.in('PROD'), username, 'order:place');
  const usernames = ['ambrel', 'borvik', 'cindra', 'dovrel', 'elstrom'];
  expect(await Promise.all(usernames.map(mayOrder))).toEqual([true, false, false, false, true]);
});
