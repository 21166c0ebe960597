import { losses } from './losses.js';

const [A, B, C] = ['a', 'b', 'c'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);
const xml = (inner) => `<?xml version="1.0"?><Duty>${inner}</Duty>`;
const between = (then, now) => losses([{ asked: 'GET', answer: then }], [{ asked: 'GET', answer: now }]);

it.each([
  ['a new field', { a: 1 }, { b: 2, a: 1 }],
  ['a new element', xml('<A>1</A>'), xml('<B/><A>1</A>')],
  ['another time', 'at 2026-12-21T09:30:00.000Z', 'at 2027-01-01T00:00:00.123Z'],
  ['other random ids in the same places', [A, B, A], [B, C, B]],
])('allows %s', (_, then, now) => expect(between(then, now)).toEqual([]));

it.each([
  ['a lost field', { a: null }, {}],
  ['another value', { a: [{ b: true }] }, { a: [{ b: false }] }],
  ['another type', { a: 1 }, { a: '1' }],
  ['a longer list', [1], [1, 2]],
  ['another order', [[1], []], [[], [1]]],
  ['a lost element', xml('<A/><B/>'), xml('<A/>')],
  ['elements in another order', xml('<A/><B/>'), xml('<B/><A/>')],
  ['an empty element that is filled', xml('<A/>'), xml('<A><B/></A>')],
  ['other text in an element', xml('<A>1</A>'), xml('<A>2</A>')],
  ['one id that becomes two', [A, A], [B, C]],
  ['two ids that become one', [A, B], [C, C]],
])('finds %s', (_, then, now) => expect(between(then, now)).not.toEqual([]));

it('finds a replay that ends early', () => expect(losses([{ asked: 'GET', answer: 1 }], [])).toHaveLength(1));
