import fc from 'fast-check';
import { toJson } from './json.js';

it('writes what JSON.stringify would', () => {
  const value = fc.anything({ maxDepth: 5, stringUnit: 'binary' });
  fc.assert(
    fc.property(fc.dictionary(fc.string(), value), (body) => expect(toJson(body)).toBe(JSON.stringify(body))),
    { seed: 14, numRuns: 500 },
  );
});

it('gives a long answer as bytes, with no character cut in two', () => {
  const body = { items: Array.from({ length: 100_000 }, (_, index) => `😀${index}`) };
  expect(Buffer.from(JSON.stringify(body)).equals(toJson(body) as Buffer)).toBe(true);
});
