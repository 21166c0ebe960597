import fc from 'fast-check';
import { foldCase } from '#catalog';
import { ALPHABETS } from './alphabets.js';
import { sortKey, sortKeyPrefix } from './sort-key.js';

const seed = 20261223;
const byKey = (alphabet) => (one, other) =>
  Buffer.compare(Buffer.from(sortKey(one, alphabet)), Buffer.from(sortKey(other, alphabet)));

// Mostly near neighbours, so that texts often differ only in their accents.
const letter = fc.oneof(
  fc.constantFrom(...'aåäæeéèoøö'),
  fc.constantFrom(...'aeo -19áàâãąāçčćdđðêëěęğhħíîïlłńnñŋóòôõőœřšştŧuúüůűyýÿzžż'),
);
const text = fc.string({ unit: letter, maxLength: 4 });

describe.each([
  ['eng', 'en', 'aal ærlig ål apple eb éb ec øl ost zebra'],
  ['nob', 'nb', 'apple eb éb ec ost zebra ærlig øl ål aal'],
  ['swe', 'sv', 'aal apple eb éb ec ost zebra ål ärlig öl'],
])('the alphabet of %s', (alphabet, locale, example) => {
  it('orders an example', () => {
    const words = example.split(' ');
    expect(words.toReversed().sort(byKey(alphabet))).toEqual(words);
  });

  it('agrees with Intl.Collator', () => {
    const { compare } = new Intl.Collator(locale, { sensitivity: 'accent' });
    fc.assert(
      fc.property(fc.array(text, { minLength: 300, maxLength: 300 }), (texts) => {
        expect(texts.toSorted(byKey(alphabet))).toEqual(texts.toSorted(compare));
      }),
      { seed, numRuns: 40, endOnFailure: true },
    );
  });
});

it.each(ALPHABETS)('begins a key in %s with the letters of any beginning of its text, however long', (alphabet) => {
  const part = fc.oneof(
    text,
    fc.string({ unit: 'binary' }),
    fc.constantFrom('é'.repeat(499), '😀', '\u0301', '\u030a', 'a', 'aa'),
  );
  const parts = fc.array(part, { maxLength: 3 }).map((all) => all.join(''));
  fc.assert(
    fc.property(parts, parts, (start, rest) => {
      const [beginning, whole] = [foldCase(start), foldCase(start + rest)];
      fc.pre(whole.startsWith(beginning));
      const key = sortKey(whole, alphabet);
      expect([key.startsWith(sortKeyPrefix(beginning, alphabet)), key.isWellFormed()]).toEqual([true, true]);
    }),
    { seed, numRuns: 1000 },
  );
});
