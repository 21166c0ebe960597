import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../../support/api.js';
import { exchange } from '../../support/exchange.js';
import { runCli, temporaryFolder } from '../../support/processes.js';
import { queryOf } from '../../support/replies.js';
import { REPOSITORY, TEMPLATES } from '../../support/server.js';
import { times } from '../../support/times.js';
import { watching, type Watched } from '../../support/watching.js';
import { templateNumbered } from '../data/templates.js';
import { repeated } from '../load/rounds.js';
import { assertStored, loggingTo, startRolebook } from '../peers/rolebook.js';
import type { Plan } from '../plan.js';
import { atMost, formatted, type Findings } from '../report/figure.js';

const BEING_REBUILT = '503 900094';

export async function pauses({ manyTemplates: templates, longRounds }: Plan): Promise<Findings> {
  const bundle = { formatVersion: 2, roleTemplates: times(templates, templateNumbered) };
  const body = Buffer.from(JSON.stringify({ bundle, stage: 'working' }));
  const rounds = await repeated(longRounds, () => pausesOnce(body, templates));

  const names = Object.keys(rounds[0]);
  const of = (name: string, figure: 'longestMs' | 'seconds') => rounds.map((round) => round[name][figure]);
  return {
    figures: names.flatMap((name) => {
      const what = `${formatted(templates)} templates, ${name}`;
      return [
        { what: `${what}: the longest wait`, unit: 'ms', samples: of(name, 'longestMs'), target: atMost(250) },
        { what: `${what}: took`, unit: 's', samples: of(name, 'seconds') },
      ];
    }),
    notes: ['The waits are of liveness checks, reads by id and pages, all under a heap of 512 MB.'],
  };
}

async function pausesOnce(importBody: Buffer, templates: number): Promise<Record<string, Watched>> {
  const instance = await startRolebook({ NODE_OPTIONS: '--max-old-space-size=512' });
  let { api } = instance;
  await api.createTemplate('The first');
  const position = async () => `${(await api.get(TEMPLATES)).position}`;

  /** Every read must show the state before the work or the one after it. */
  async function during(work: () => Promise<unknown>, before?: string): Promise<Watched> {
    before ??= await position();
    const watched = await watching(api, work);
    const after = await position();
    const others = watched.seen.filter((state) => state !== before && state !== after);
    assert.deepEqual(others, [], `A read showed neither ${before} nor ${after}`);
    return watched;
  }

  const imported = await during(() => answered(201, api, 'POST', `${REPOSITORY}/imports`, importBody));
  const committed = await during(() => answered(201, api, 'POST', `${REPOSITORY}/commits`, { message: 'All' }));
  const exported = await during(() => answered(200, api, 'GET', `${REPOSITORY}/bundle`));
  const $filter = `Description eq '${times(400, (index) => `*${index}*~`).join()}'`;
  const searched = await during(() => exchange(api, 'GET', TEMPLATES + queryOf({ $filter })));
  const rebuilt = await during(async () => assert.equal((await runCli(['rebuild'], instance.env)).code, 0));

  await instance.stop();
  rmSync(join(instance.dataDir, 'read-model'), { recursive: true });
  ({ api } = await instance.launch(loggingTo(join(temporaryFolder(), 'requests.log'))));
  const builtAtStart = await during(() => instance.untilReady(600_000), BEING_REBUILT);

  await assertStored(api, templates + 1);
  await instance.stop();
  return {
    imported,
    committed,
    exported,
    searched,
    'rebuilt while serving': rebuilt,
    'built at a start': builtAtStart,
  };
}

async function answered(expected: number, api: Api, method: string, path: string, body?: unknown): Promise<void> {
  const { status, text } = await exchange(api, method, path, body);
  assert.equal(status, expected, text.slice(0, 500));
}
