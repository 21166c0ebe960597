export type Language = 'eng' | 'nob' | 'swe';

/** English, Norwegian and Swedish. The translations are model-made. */
export type Translations = readonly [eng: string, nob: string, swe: string];

const LANGUAGES = new Map<string, Language>([
  ['nob', 'nob'],
  ['nor', 'nob'],
  ['nb', 'nob'],
  ['no', 'nob'],
  ['swe', 'swe'],
  ['sv', 'swe'],
]);

export function languageOf(code: string | undefined): Language {
  return (code && LANGUAGES.get(code.trim().toLowerCase().split('-')[0]!)) || 'eng';
}

export function translated([eng, nob, swe]: Translations, language: Language): string {
  return { eng, nob, swe }[language];
}

/** Puts parameters in the places of `{0}` and the like. */
export const filled = (pattern: string, parameters: string[]): string =>
  pattern.replace(/\{(\d)\}/g, (_, index: string) => parameters[Number(index)] ?? '');
