import { advanced, checkedLineage, compared, merged, stampOf, succeeding } from './lineage.js';

const LOG = '5b9e6a1c4f83';

/** "A@1 B@2 | C@1" is two vectors, in one log. */
const lineage = (text: string) => text.split(' | ').map((vector) => vector.replace(/\w@/g, `${LOG}/$&`));

it.each([
  ['A@2', 'A@1', 'newer'],
  ['A@10', 'A@9', 'newer'],
  ['A@1 B@1', 'A@1', 'newer'],
  ['A@1', 'A@1 B@1', 'older'],
  ['A@1', 'A@1', 'same'],
  ['A@2', 'A@1 B@1', 'diverged'],
  // The same content was made in A and in B, so a change to either follows it.
  ['A@2', 'A@1 | B@1', 'newer'],
  ['A@1 | B@1', 'B@2', 'older'],
  // B changed it and changed it back. The entry has the change alone.
  ['A@2 B@1', 'A@1 | A@1 B@2', 'diverged'],
  ['A@2', 'B@1 ?', 'unknown'],
  ['A@2', '?', 'unknown'],
])('an entry of %s, beside %s, is %s', (entry, held, order) => {
  expect(compared(lineage(entry), lineage(held))).toBe(order);
});

it("does not take a restored log's commit for a successor of those that it lost", () => {
  const restored = stampOf({ logId: '00000000-0000-4000-8000-000000000001', company: 'a' }, 9);
  expect(compared(advanced(lineage('A@1'), restored), lineage('A@2'))).toBe('diverged');
});

it('makes a new version descend from every way that the old one was reached', () => {
  expect(advanced(lineage('A@1 | B@3'), `${LOG}/A@2`)).toEqual(lineage('A@2 B@3'));
});

it.each([
  ['A@1', 'A@3', 'A@3'],
  ['A@1', 'B@1', 'A@1 | B@1'],
  ['A@1 ?', 'A@1', 'A@1'],
])('merges %s and %s, in either order, to %s', (a, b, both) => {
  expect([merged(lineage(a), lineage(b)), merged(lineage(b), lineage(a))]).toEqual([lineage(both), lineage(both)]);
});

it('lets a forced entry roll forward again, and follow what it replaced unless it went back', () => {
  const overwritten = succeeding(lineage('A@2'), lineage('A@1 B@1'));
  expect(compared(lineage('A@3'), overwritten)).toBe('newer');
  expect(compared(overwritten, lineage('A@1 B@1'))).toBe('newer');
  expect(succeeding(lineage('A@1'), lineage('A@1 B@1'))).toEqual(lineage('A@1'));
});

it.each(['', 'DEV@1', `${LOG}/A@0`, `${LOG}/A@1 ${LOG}/A@2`, '?'])('refuses %j from a bundle', (text) => {
  expect(() => checkedLineage([text])).toThrow(expect.objectContaining({ code: 'badLineage' }));
});
