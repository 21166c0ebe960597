import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../support/api.js';
import { Instance } from '../support/instance.js';
import { copyOfBuild } from '../support/processes.js';
import { TEMPLATES } from '../support/server.js';

const PROGRAM = `
import { readSettings, serve } from '#api';
import { createLogger, Environment } from '#runtime';

const environment = new Environment();
const { url } = await serve(readSettings(environment), createLogger(environment));
console.log('listening on', url);
`;

describe('the API, in a build that has neither the console nor the client', () => {
  let api: Api;

  beforeAll(async () => {
    const copy = copyOfBuild();
    for (const layer of ['apps/console', 'libs/client']) rmSync(join(copy, 'dist', layer), { recursive: true });
    writeFileSync(join(copy, 'program.js'), PROGRAM);
    ({ api } = await new Instance({}, join(copy, 'program.js')).start());
  });

  it('writes and reads, in JSON and XML', async () => {
    const id = await api.createTemplate('Buyer');
    expect(await api.commit()).toBe(1);
    expect((await api.get(`${TEMPLATES}/${id}?$format=xml`)).text).toContain('<Name>Buyer</Name>');
  });

  it('refuses $format=html before it writes, and names the formats that it has', async () => {
    const { status, body } = await api.post('/system/modules?$format=html', { name: 'Finance' });
    expect([status, body.message]).toEqual([400, '$format cannot be "html". Use one of: json, xml']);
    expect(await api.all('/system/modules')).toEqual([]);
  });

  it('answers a browser in JSON, and takes no cookie for a token', async () => {
    const headers = { accept: 'text/html', cookie: `rolebook_session=${api.token}` };
    const response = await fetch(api.url + TEMPLATES, { headers });
    expect([response.status, (await response.json()).errorMessage.errorMessageId]).toEqual([401, 900020]);
    expect((await api.get('/console/sign-in')).status).toBe(404);
  });
});
