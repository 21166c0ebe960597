import { setImmediate } from 'node:timers/promises';
import { endOfTurn } from './turn.js';

it('lets those who wait go on in order: a crowd at once, and the rest at the end of the turn', async () => {
  const gone: number[] = [];
  const all = Array.from({ length: 300 }, (_, index) => index);
  for (const index of all) void endOfTurn().then(() => gone.push(index));

  await new Promise((resolve) => process.nextTick(resolve));
  await Promise.resolve();
  expect(gone).toEqual(all.slice(0, 256));
  await setImmediate();
  expect(gone).toEqual(all);
});
