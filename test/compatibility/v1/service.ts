import { Api } from '../../support/api.js';
import { ADMIN_SECRET, type Instance } from '../../support/instance.js';
import { TEMPLATES } from '../../support/server.js';
import { times } from '../../support/times.js';
import type { Transcript } from '../transcript.js';

export const READER = {
  clientId: 'reader',
  secret: 'the secret of the reader',
  userId: 100001,
  companies: ['DEV'],
  permissions: ['templates:read'],
};

const numbers = (first: number, last: number) => times(last - first + 1, (index) => first + index);

const ERROR_IDS = [
  [100138, 102063, 102064, 109048, 109050, 109051],
  [numbers(900000, 900010), numbers(900020, 900026), numbers(900040, 900055), numbers(900060, 900065)],
  [900080, 900081, numbers(900100, 900104), numbers(900110, 900116), numbers(900120, 900126)],
  [numbers(900130, 900137), numbers(900140, 900148), numbers(900200, 900212)],
].flat(2);

/** Login, permissions, monitoring and all else that no one resource has. DEV must have had its tour. */
export async function tourService(transcript: Transcript, { url, api }: Instance) {
  const stranger = new Api(url);
  const logIn = (form: string) => transcript.http(stranger, 'POST', '/oauth2/access_token', form);
  await logIn(`grant_type=client_credentials&client_id=admin&client_secret=${ADMIN_SECRET}`);
  await logIn('grant_type=client_credentials&client_id=admin&client_secret=wrong');
  await logIn('grant_type=password');

  const reader = await api.logIn(READER.clientId, READER.secret);
  for (const accept of ['application/json', 'application/xml']) {
    const ask = (who: Api, method: string, path: string, body?: string) =>
      transcript.http(who, method, path, body, { accept });
    await ask(stranger, 'GET', TEMPLATES);
    await ask(new Api(url, 'wrong'), 'GET', TEMPLATES);
    await ask(reader, 'GET', `${TEMPLATES}/100000`);
    await ask(reader, 'GET', `${TEMPLATES}?$filter=IsChanged eq true`);
    await ask(reader, 'GET', `${TEMPLATES}?$db=PROD`);
    await ask(reader, 'POST', TEMPLATES, '{"name":"Denied"}');
    await ask(api, 'GET', `${TEMPLATES}?$db=NOWHERE`);
    await ask(api, 'GET', '/system/nowhere');
    await ask(api, 'PUT', TEMPLATES);
    await ask(api, 'POST', TEMPLATES, '<!DOCTYPE a><RoleTemplate/>');
  }

  for (const id of ERROR_IDS) await transcript.http(api, 'GET', `/system/error-messages/${id}?$lang=nob`);
  for (const path of ['/health/live', '/health/ready']) await transcript.http(stranger, 'GET', path);
  await noteMetrics(transcript, api);
  await noteLiveEvent(transcript, api);
  await noteOperations(transcript, api);
}

async function noteMetrics(transcript: Transcript, api: Api) {
  const { text } = await api.get('/metrics');
  const types = [...text.matchAll(/^# TYPE (rolebook_\w+) (\w+)/gm)].map(([, name, type]) => [name, type]);
  transcript.note('GET /metrics', Object.fromEntries(types));
}

async function noteLiveEvent(transcript: Transcript, { url, token }: Api) {
  const headers = { authorization: `Bearer ${token}`, accept: 'text/event-stream', 'last-event-id': '1' };
  const response = await fetch(`${url}/system/events`, { headers });
  let text = '';
  for await (const part of response.body!.pipeThrough(new TextDecoderStream())) {
    const [, id, data] = /^id: (.*)\ndata: (.*)\n\n/m.exec((text += part)) ?? [];
    if (data) return transcript.note('the live feed after 1', { id, data: JSON.parse(data) });
  }
}

/** What a generated client is made from. */
async function noteOperations(transcript: Transcript, api: Api) {
  const { paths } = await api.ok('GET', '/openapi.json');
  const operations = Object.entries<object>(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { operationId, parameters }]) => [
      `${method.toUpperCase()} ${path}`,
      { operationId, parameters: Object.fromEntries(parameters.map((one) => [one.name, one.in])) },
    ]),
  );
  transcript.note('GET /openapi.json', Object.fromEntries(operations));
}
