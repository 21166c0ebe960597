import type { ObjectType } from '#catalog';
import { translated, type Language, type Translations } from '../language.js';

/** What a message may speak of as `{object}`. */
export type Noun = ObjectType | 'user' | 'userAssignment';

const NOUNS: Record<Noun, { object: Translations; theObject: Translations }> = {
  roleTemplate: {
    object: ['role template', 'rollemal', 'rollmall'],
    theObject: ['role template', 'rollemalen', 'rollmallen'],
  },
  duty: { object: ['duty', 'oppgave', 'uppgift'], theObject: ['duty', 'oppgaven', 'uppgiften'] },
  module: { object: ['module', 'modul', 'modul'], theObject: ['module', 'modulen', 'modulen'] },
  user: { object: ['user', 'bruker', 'användare'], theObject: ['user', 'brukeren', 'användaren'] },
  userAssignment: {
    object: ['assignment', 'tildeling', 'tilldelning'],
    theObject: ['assignment', 'tildelingen', 'tilldelningen'],
  },
};

/** Fills in `{object}` and its definite form `{theObject}`, with a capital where the placeholder has one. */
export function withNouns(text: Translations, language: Language, type: Noun = 'roleTemplate'): string {
  return translated(text, language).replace(/\{(the)?object\}/gi, (placeholder, isDefinite) => {
    const noun = translated(NOUNS[type][isDefinite ? 'theObject' : 'object'], language);
    return /^\{[A-Z]/.test(placeholder) ? noun[0]!.toUpperCase() + noun.slice(1) : noun;
  });
}
