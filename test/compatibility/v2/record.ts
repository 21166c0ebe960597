// Made the files in test/fixtures/v2. It writes to a new folder only.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promote } from '#client';
import { recordEveryEvent } from '../../support/every-event.js';
import { startInstance } from '../../support/instance.js';
import { cleanUp } from '../../support/processes.js';

const output = process.argv[2];
if (!output) throw new Error('Name a new folder to record in.');

const save = (name: string, value: object) => writeFileSync(join(output, name), `${JSON.stringify(value, null, 2)}\n`);

try {
  mkdirSync(output);
  const instance = await startInstance();
  const [dev, prod] = [instance.client('DEV'), instance.client('PROD')];
  await recordEveryEvent(instance);

  // PROD ends with an adopted key, a former name, and an import that waits in its working copies.
  for (const company of [dev, prod]) {
    const { dutyId } = await company.createDuty({ name: 'Count' });
    await company.commit({ message: 'Count stock', dutyIds: [dutyId] });
  }
  await dev.updateDuty(100000, { name: 'Pick goods' });
  await dev.commit({ message: 'Rename a duty', dutyIds: [100000] });
  await promote(dev, prod);
  await dev.updateDuty(100000, { description: 'From the shelves' });
  await dev.commit({ message: 'Describe a duty', dutyIds: [100000] });
  await promote(dev, prod, { stage: 'working' });

  save('events.json', { DEV: await instance.api.events(), PROD: await instance.api.in('PROD').events() });
  save('bundle.json', { bundle: await prod.exportObjects() });
  await instance.stop();
  cpSync(join(instance.dataDir, 'events.sqlite'), join(output, 'data/events.sqlite'));
} finally {
  await cleanUp();
}
