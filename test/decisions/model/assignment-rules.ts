// The model of the commands on assignments.
import { INACTIVE, userOf, type Assignment, type State } from './state.js';

/** Each with its status and error id. */
export const REFUSALS = {
  'a role that is not deployed': [404, 900170],
  'a user below the level': [403, 900180],
  'a role of type 2': [409, 900181],
  'an inactive user': [409, 900182],
  'an overlap': [409, 900183],
  'less time than is held': [409, 900570],
  'a change to what has ended': [409, 900184],
  'an end that is not after the start': [400, 900186],
  'a time that is skipped or comes twice': [400, 900019],
};

export type Refusal = keyof typeof REFUSALS;

/** A field is undefined if it was not sent, and NaN if it names no single instant. */
export type Dates = Partial<Pick<Assignment, 'from' | 'to'>>;

export interface Verdict {
  /** Nothing says which of several the server must give. */
  refusals: Refusal[];
  result: Assignment;
}

const where = (conditions: Partial<Record<Refusal, boolean>>) =>
  (Object.keys(conditions) as Refusal[]).filter((refusal) => conditions[refusal]);

const unclear = ({ from, to }: Dates) => where({ 'a time that is skipped or comes twice': [from, to].includes(NaN) });

export const ended = (held: Assignment, now: number): Assignment =>
  held.to <= now ? held : { ...held, from: Math.min(held.from, now), to: now };

function othersDuring({ assignments }: State, { id, userId, role, from, to }: Assignment) {
  const alike = assignments.filter((other) => other.id !== id && other.userId === userId && other.role === role);
  return alike.filter((other) => Math.max(other.from, from) < Math.min(other.to, to));
}

function unfitness(state: State, { userId, role: key }: Assignment) {
  const [user, role] = [userOf(state, userId), state.deployed[key]];
  return where({
    'a role that is not deployed': !role,
    'a role of type 2': role?.type === 2,
    'a user below the level': user.userLevel < (role?.requiredUserLevel ?? 0),
    'an inactive user': user.status === INACTIVE,
  });
}

/** A new assignment has the id 0, until the server gives it one. */
export function judgeNew(state: State, userId: number, role: string, dates: Dates, now: number): Verdict {
  const wanted = { id: 0, userId, role, from: Math.max(dates.from ?? now, now), to: dates.to ?? Infinity };
  const others = othersDuring(state, wanted).sort((a, b) => a.from - b.from);
  const isHeldAt = (time: number) => time >= wanted.to || others.some(({ from, to }) => from <= time && time < to);
  const isHeld = [wanted.from, ...others.map(({ to }) => to)].every(isHeldAt);

  const ofDates = where({
    'an end that is not after the start': wanted.to <= wanted.from,
    'an overlap': others.length > 0 && !isHeld,
    'less time than is held':
      isHeld && others.some(({ from, to }) => Math.max(from, now) < wanted.from || to > wanted.to),
  });
  return { refusals: [...unclear(dates), ...unfitness(state, wanted), ...ofDates], result: others[0] ?? wanted };
}

export function judgeChange(state: State, held: Assignment, dates: Dates, now: number): Verdict {
  const toCome = { ...held, from: Math.max(dates.from ?? held.from, now), to: dates.to ?? held.to };
  const goesOn = held.from <= now && toCome.from === now;
  const refusals = [...unclear(dates), ...where({ 'a change to what has ended': held.to <= now })];
  if (toCome.to <= now && toCome.from <= Math.max(held.from, now)) return { refusals, result: ended(held, now) };

  if (toCome.to <= toCome.from) refusals.push('an end that is not after the start');
  if (toCome.from < held.from || toCome.to > held.to) {
    refusals.push(...unfitness(state, held), ...where({ 'an overlap': othersDuring(state, toCome).length > 0 }));
  }
  return { refusals, result: goesOn ? { ...toCome, from: held.from } : toCome };
}
