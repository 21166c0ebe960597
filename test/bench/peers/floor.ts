import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { Api } from '../../support/api.js';
import { eventually } from '../../support/eventually.js';
import { freePort } from '../../support/ports.js';
import { Running } from '../../support/processes.js';
import { TEMPLATES } from '../../support/server.js';

const APP = fileURLToPath(new URL('floor-app.ts', import.meta.url));
const TSCONFIG = fileURLToPath(new URL('../tsconfig.json', import.meta.url));

const BAD_TEMPLATES = [{}, { name: 'Buyer', requiredUserLevel: 100 }, { name: 'Buyer', level: 200 }];

/** It ignores the token, which is sent so that both peers get the same bytes. */
export async function startFloor(token: string | undefined): Promise<Api> {
  const port = await freePort();
  const app = new Running([process.execPath, '--import', 'tsx', APP], { PORT: `${port}`, TSX_TSCONFIG_PATH: TSCONFIG });
  const api = new Api(`http://127.0.0.1:${port}`, token);
  await eventually(() => app.isRunning && api.ok('GET', `${TEMPLATES}/1`), 60_000);
  assert(app.isRunning, `The floor ended: ${app.stderr}`);

  for (const roleTemplate of BAD_TEMPLATES) {
    const { status } = await api.post(TEMPLATES, { roleTemplate });
    assert.equal(status, 400, `The floor does not validate: it took ${JSON.stringify(roleTemplate)}`);
  }
  return api;
}
