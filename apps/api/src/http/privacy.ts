// What a caller without access:read is not told, in an answer, a preview, a repeat or a refusal.
import { Refusal } from '#catalog';
import type { AccessErrorCode, ErrorCode, Language } from '#contract';
import { TYPES_OF_PEOPLE } from '#read-model';
import { Answer } from './answer.js';
import type { OperationSpec } from './operation.js';

/** What a refusal tells of a stored user: nothing, the parameters at these places, or all of it, which another replaces. */
type Telling = 'nothing' | number[] | 'reasonWithheld' | 'violationWithheld';

/** Every refusal about users and assignments must be here, or it does not compile. */
const TELLS: Record<AccessErrorCode, Telling> & Partial<Record<ErrorCode, Telling>> = {
  userNotFound: 'nothing',
  roleNotFound: 'nothing',
  assignmentNotFound: 'nothing',
  usernameRequired: 'nothing',
  usernameTaken: 'nothing',
  notEmail: 'nothing',
  authorIsUser: 'nothing',
  roleForUnit: 'nothing',
  statusByOperation: [0],
  assignmentIsFixed: [1],
  endsBeforeStart: [0, 1],
  usernameLooksAlike: [1],
  userBelowLevel: 'reasonWithheld',
  userInactive: 'reasonWithheld',
  assignmentOverlaps: 'reasonWithheld',
  assignmentDiffers: 'reasonWithheld',
  assignmentEnded: 'reasonWithheld',
  tooManyAssignments: 'reasonWithheld',
  tooManyExceptions: 'reasonWithheld',
  wouldViolate: 'reasonWithheld',
  rowWouldViolate: 'reasonWithheld',
  newViolation: 'violationWithheld',
};

export function refusalWithoutPeople({ code, parameters, causes, objectType, row }: Refusal): Refusal {
  const tells = TELLS[code] ?? 'nothing';
  if (tells === 'reasonWithheld' || tells === 'violationWithheld') return Object.assign(new Refusal(tells), { row });

  const shown = parameters.map((value, at) =>
    tells !== 'nothing' && tells.includes(at) ? '[needs access:read]' : value,
  );
  return Object.assign(new Refusal(code, shown, refusalsWithoutPeople(causes)), { objectType, row });
}

/** Those that have come to say the same are one. */
function refusalsWithoutPeople(refusals: readonly Refusal[]): Refusal[] {
  const told = refusals.map(refusalWithoutPeople);
  return [...new Map(told.map((one) => [JSON.stringify([one.row, one.objectType, one.message]), one])).values()];
}

export function answerWithoutPeople(
  answer: Answer,
  { output, withoutPeople, withholdsPeople }: OperationSpec,
  circumstances: { isFirstAnswer: boolean; language: Language },
): Answer {
  if (withholdsPeople) answer.headers['Rolebook-Withheld'] = TYPES_OF_PEOPLE.join(', ');
  if (!withoutPeople || !answer.body) return answer;
  const item = (answer.body as Record<string, never>)[output!.root]!;
  return new Answer(answer.status, { [output!.root]: withoutPeople(item, circumstances) }, answer.headers);
}
