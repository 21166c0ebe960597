import type { DecisionReason } from './answers/decisions.js';
import type { Translations } from './language.js';

const through = ([eng, nob, swe]: Translations): Translations => [
  `{0} would hold {1} through the role {2}, but ${eng}`,
  `{0} ville hatt {1} gjennom rollen {2}, men ${nob}`,
  `{0} skulle ha {1} genom rollen {2}, men ${swe}`,
];

/** `{0}` is the username, `{1}` the permission, `{2}` the role, `{3}` the duty and `{4}` the subject's type. */
export const DECISION_REASONS: Record<DecisionReason, Translations> = {
  granted: [
    '{0} holds {1} through the role {2} and its duty {3}',
    '{0} har {1} gjennom rollen {2} og oppgaven {3}',
    '{0} har {1} genom rollen {2} och uppgiften {3}',
  ],
  notGranted: [
    '{0} has no deployed role that grants {1}',
    '{0} har ingen utrullet rolle som gir {1}',
    '{0} har ingen driftsatt roll som ger {1}',
  ],
  unknownUser: [
    'No user has the username {0}',
    'Ingen bruker har brukernavnet {0}',
    'Ingen användare har användarnamnet {0}',
  ],
  unknownSubjectType: [
    "A subject's type must be user or identity, not {4}",
    'Et subjekt må ha typen user eller identity, ikke {4}',
    'Ett subjekt måste ha typen user eller identity, inte {4}',
  ],
  notPermission: [
    'No permission can name this: a type and an action are short texts without a colon',
    'Ingen tillatelse kan angi dette: en type og en handling er korte tekster uten kolon',
    'Ingen behörighet kan ange detta: en typ och en åtgärd är korta texter utan kolon',
  ],
  ended: through(['the assignment has ended', 'tildelingen er avsluttet', 'tilldelningen har upphört']),
  notYetActive: through([
    'the assignment has not begun',
    'tildelingen har ikke begynt',
    'tilldelningen har inte börjat',
  ]),
  userNotActive: [
    '{0} is on leave or inactive, and so holds nothing',
    '{0} har permisjon eller er inaktiv, og har derfor ingen tilgang',
    '{0} är tjänstledig eller inaktiv, och har därför ingen åtkomst',
  ],
  roleForUnit: through([
    'a role for an organizational unit is never in force',
    'en rolle for en organisasjonsenhet er aldri i kraft',
    'en roll för en organisationsenhet gäller aldrig',
  ]),
  userBelowLevel: through([
    "the user's level is below the role's",
    'brukerens nivå er lavere enn rollens',
    'användarens nivå är lägre än rollens',
  ]),
};
