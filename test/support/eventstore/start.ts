import { startRealNodes } from './real-nodes.js';
import type { Servers } from './servers.js';
import { startStandIn } from './stand-in.js';

const executable = process.env.TEST_EVENTSTORE_EXECUTABLE;

/** For the names of tests. */
export const KIND_OF_SERVER = executable ? 'real' : 'stand-in';

/** Real nodes if an executable is named, and otherwise the stand-in. */
export const startEventStore = (size = 1): Promise<Servers> =>
  executable ? startRealNodes(executable, size) : startStandIn({ size });
