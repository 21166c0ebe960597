import { startStandIn, type StandIn } from './eventstore/stand-in.js';
import type { Env } from './processes.js';

export interface TestLog {
  readonly name: string;
  /** Puts an instance on this log. Read it inside hooks and tests: the stand-in does not run before them. */
  readonly env: Env;
}

/** `describe`, once on the embedded log and once on a fresh stand-in for EventStoreDB. */
export function describeOnEachLog(name: string, body: (log: TestLog) => void): void {
  describe(`${name}, on the embedded log`, () => body({ name: 'the embedded log', env: {} }));

  describe(`${name}, on EventStoreDB`, () => {
    let standIn: StandIn;
    beforeAll(async () => {
      standIn = await startStandIn();
    });

    // Nested, so that the body's own afterAll hooks run while the stand-in is still up.
    describe('(stand-in)', () =>
      body({
        name: 'EventStoreDB',
        get env() {
          return { ROLEBOOK_EVENTSTORE_URL: standIn.url };
        },
      }));

    afterAll(() => standIn.stop());
  });
}
