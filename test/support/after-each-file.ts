import { setFlagsFromString } from 'node:v8';
import { closeGateways } from './gateways.js';
import { LATE_OPTIMIZER } from './late-optimizer.js';
import { cleanUp } from './processes.js';

afterAll(closeGateways);
afterAll(cleanUp);

for (const flag of LATE_OPTIMIZER) setFlagsFromString(flag);
