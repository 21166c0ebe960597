import type { Servers } from './eventstore/servers.js';
import { KIND_OF_SERVER, startEventStore } from './eventstore/start.js';
import type { Env } from './processes.js';

export interface TestLog {
  readonly name: string;
  /** Puts an instance on this log. Read it inside hooks and tests: the server does not run before them. */
  readonly env: Env;
}

/** `describe`, once on the embedded log and once on a fresh EventStoreDB. */
export function describeOnEachLog(name: string, body: (log: TestLog) => void): void {
  describe(`${name}, on the embedded log`, () => body({ name: 'the embedded log', env: {} }));

  describe(`${name}, on EventStoreDB`, () => {
    let servers: Servers;
    beforeAll(async () => {
      servers = await startEventStore();
    });

    // Nested, so that the body's own afterAll hooks run while the server is still up.
    describe(`(${KIND_OF_SERVER})`, () =>
      body({
        name: 'EventStoreDB',
        get env() {
          return { ROLEBOOK_EVENTSTORE_URL: servers.url };
        },
      }));

    afterAll(() => servers.stop());
  });
}
