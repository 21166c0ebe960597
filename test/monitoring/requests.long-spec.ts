import { startInstance } from '../support/instance.js';
import { metric } from '../support/metric.js';
import { TEMPLATES } from '../support/server.js';

it('counts requests and appends, and logs each request under its id', async () => {
  const instance = await startInstance();
  const reply = await instance.api.post(TEMPLATES, { name: 'Buyer' }, { 'x-request-id': 'trace-1' });
  expect(reply.headers.get('x-request-id')).toBe('trace-1');

  const requests = `rolebook_http_request_duration_seconds_count{method="POST",route="${TEMPLATES}",status="201"}`;
  expect(await metric(instance.api, requests)).toBe(1);
  expect(await metric(instance.api, 'rolebook_append_duration_seconds_count{company="DEV"}')).toBe(1);

  await instance.stop();
  const lines = instance.process.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({ requestId: 'trace-1', path: TEMPLATES, status: 201, clientId: 'admin' }),
  );
});
