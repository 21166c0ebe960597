import { SORTINGS, type Alphabet } from './alphabets.js';

/** Keeps a page key short enough for an address. */
const SORTED_LENGTH = 500;
/** Unicode has no vacant place in these ranges, and never changes how a letter comes apart, so stored keys stay true. */
const LATIN_LETTERS = /[\u00c0-\u024f\u1e00-\u1eff]+/g;
/** Lower than any character of a text, and than any weight. */
const [END_OF_LETTERS, NO_WEIGHT] = ['\u0001', '0'];

/** Any other accent is its own weight. */
const spellingsIn = (alphabet: Alphabet): RegExp =>
  new RegExp(`${[...SORTINGS[alphabet].keys()].join('|')}|[\u0300-\u036f]`, 'g');

const SPELLINGS = { eng: spellingsIn('eng'), nob: spellingsIn('nob'), swe: spellingsIn('swe') };

/**
 * A text whose code points sort as the folded text does in an alphabet: its plain letters, and then its accents,
 * which thus only settle a tie. The keys of names are stored, so a change to them needs a new read model.
 */
export function sortKey(folded: string, alphabet: Alphabet): string {
  const { letters, weights } = lettersAndWeights(folded, alphabet);
  return weights ? letters + END_OF_LETTERS + weights : letters;
}

/** What the key of every folded text with this beginning begins with. */
export function sortKeyPrefix(folded: string, alphabet: Alphabet): string {
  const { letters } = lettersAndWeights(folded, alphabet);
  // In Norwegian, a last a may turn out to be half of an å.
  return alphabet === 'nob' ? letters.replace(/a$/, '') : letters;
}

function lettersAndWeights(folded: string, alphabet: Alphabet): { letters: string; weights: string } {
  const start = folded.length > SORTED_LENGTH ? folded.slice(0, SORTED_LENGTH).replace(/[\ud800-\udbff]$/, '') : folded;
  const text = start.replace(LATIN_LETTERS, (run) => run.normalize('NFD'));

  let [weights, weighedUpTo, growth] = ['', 0, 0];
  const letters = text.replace(SPELLINGS[alphabet], (spelling: string, index: number) => {
    const [plain, weight] = SORTINGS[alphabet].get(spelling) ?? ['', spelling];
    // A weight stands after the first of its letters, or for an accent after the letter before it.
    const place = index + growth + Math.min(plain.length, 1);
    growth += plain.length - spelling.length;
    if (weight) {
      weights += NO_WEIGHT.repeat(place - weighedUpTo) + weight;
      weighedUpTo = place;
    }
    return plain;
  });
  return { letters, weights };
}
