import { foldCase } from '#catalog';

/**
 * Whether a text fits a JSON array of characters, where `null` is any one.
 * GLOB cannot tell, since folding makes two characters of some, such as ß.
 */
export function fitsBlanks(text: unknown, pattern: string): boolean {
  if (typeof text !== 'string') return false;
  const [characters, wanted] = [[...text.normalize('NFC')], JSON.parse(pattern) as (string | null)[]];
  const fits = (character: string | null, index: number): boolean =>
    character === null || foldCase(character) === foldCase(characters[index]!);
  return characters.length === wanted.length && wanted.every(fits);
}
