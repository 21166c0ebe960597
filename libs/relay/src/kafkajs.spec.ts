import { createRequire } from 'node:module';
import { kafkajs } from './kafkajs.js';

it("leaves no timer on kafkajs's idle queue, and still sends a request that had to wait", async () => {
  kafkajs();
  const RequestQueue = createRequire(import.meta.url)('kafkajs/src/network/requestQueue/index.js');
  const queue = new RequestQueue({ maxInFlightRequests: null, logger: { debug: () => undefined } });

  queue.maybeThrottle(20);
  await new Promise((sendRequest) => {
    queue.push({ entry: { correlationId: 1, resolve: () => undefined }, expectResponse: false, sendRequest });
  });
  expect(queue.throttleCheckTimeoutId).toBeNull();
});
