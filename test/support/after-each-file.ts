import { setFlagsFromString } from 'node:v8';
import { LATE_OPTIMIZER } from './late-optimizer.js';
import { cleanUp } from './processes.js';

afterAll(cleanUp);

for (const flag of LATE_OPTIMIZER) setFlagsFromString(flag);
