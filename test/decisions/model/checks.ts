// Compares checks and searches with the model.
import { EVALUATION } from '../../support/access.js';
import type { Company } from './company.js';
import type { Run } from './run.js';
import { ACTIVE, pathsAt, type Path } from './state.js';
import { USERNAMES } from './users.js';

interface Question {
  username: string;
  type: string;
  action: string;
  id: string;
}

const [TYPES, ACTIONS, IDS] = [
  ['goods', 'goods2'],
  ['read', 'ship'],
  ['', '1', '12', 'a:b'],
];

const DEEDS = [
  ...TYPES.flatMap((type) => ACTIONS.flatMap((action) => IDS.map((id) => ({ type, action, id })))),
  { type: 'Goods', action: 'read', id: '1' },
  // Joined by colons, these would spell a permission.
  { type: 'goods:read', action: '1', id: '' },
  { type: 'goods', action: 'ship:a', id: 'b' },
];

/** Of users and of names that are free, half of them in capitals. */
const QUESTIONS = USERNAMES.flatMap((username) =>
  DEEDS.map((deed, index) => ({ username: index % 2 ? username : username.toUpperCase(), ...deed })),
);

const requestOf = ({ username, type, action, id }: Question) => ({
  subject: { type: 'user', id: username },
  action: { name: action },
  resource: { type, id },
});

const hasColon = ({ type, action }: Question) => (type + action).includes(':');
const isSame = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

function pathsFor(paths: Path[], question: Question) {
  const { username, type, action, id } = question;
  const enough = hasColon(question) ? [] : [`${type}:${action}`, `${type}:${action}:${id}`];
  return paths.filter((path) => enough.includes(path.permission!) && isSame(path.user.username, username));
}

const isAllowed = (paths: Path[], question: Question) => pathsFor(paths, question).some(({ hindrance }) => !hindrance);

/** Where several roles grant it, or would, any of them may be named. */
function explanationsOf(company: Company, paths: Path[], question: Question): object[] {
  const asked = company.users.find(({ username }) => isSame(username, question.username));
  if (!asked) return [{ reason: 'unknownUser' }];
  if (asked.status !== ACTIVE) return [{ reason: 'userNotActive' }];
  if (hasColon(question)) return [{ reason: 'notPermission' }];

  const named = pathsFor(paths, question).filter(({ hindrance }) => !hindrance || !isAllowed(paths, question));
  if (named.length === 0) return [{ reason: 'notGranted' }];
  return named.map((path) => {
    const { user, ...through } = company.grant(path);
    return { reason: path.hindrance ?? 'granted', ...through };
  });
}

/** Asks about every user and deed in a batch, and about one alone. Gives the server's answers. */
export async function compareChecks(run: Run, company: Company) {
  const paths = pathsAt(company, run.now);
  const [evaluations, alone] = [QUESTIONS.map(requestOf), run.sampling.between(0, QUESTIONS.length - 1)];
  const explain = { context: { explain: true } };
  const [plain, explained, plainAlone, explainedAlone] = await Promise.all([
    company.api.ok('POST', `${EVALUATION}s`, { evaluations }),
    company.api.ok('POST', `${EVALUATION}s`, { evaluations, ...explain }),
    company.api.ok('POST', EVALUATION, evaluations[alone]),
    company.api.ok('POST', EVALUATION, { ...evaluations[alone], ...explain }),
  ]);

  const wrong = QUESTIONS.flatMap((question, index) => {
    const { message, ...why } = explained.evaluations[index].context;
    run.meet(`explained: ${why.reason}`);
    const given = [plain.evaluations[index].decision, explained.evaluations[index].decision];
    const [decision, explanations] = [isAllowed(paths, question), explanationsOf(company, paths, question)];
    const isExplained = explanations.some((one) => JSON.stringify(one) === JSON.stringify(why));
    const isRight = isExplained && given.every((one) => one === decision);
    return isRight ? [] : [{ question, given, why, expected: { decision, explanations } }];
  });
  expect(wrong.slice(0, 3)).toEqual([]);
  expect([plainAlone, explainedAlone]).toEqual([plain.evaluations[alone], explained.evaluations[alone]]);
  return explained;
}

/** A search must find just what checks would allow. */
export async function compareSearches(run: Run, company: Company, question: Question) {
  const paths = pathsAt(company, run.now);
  const allows = (other: Partial<Question>) => isAllowed(paths, { ...question, ...other });
  const { subject, action, resource } = requestOf(question);
  const search = (what: string, body: object) => company.api.ok('POST', `/access/v1/search/${what}`, body);
  const [subjects, resources, actions] = await Promise.all([
    search('subject', { subject: { type: 'user' }, action, resource }),
    search('resource', { subject, action, resource: { type: resource.type } }),
    search('action', { subject, resource }),
  ]);

  const deployed = Object.values(company.deployed).flatMap((version) => version?.permissions ?? []);
  const parts = deployed.map((permission) => permission.split(':')).filter(([type]) => type === question.type);
  const named = (values: string[]) => [...new Set(values)].filter(Boolean).sort();
  const expected = {
    usernames: named(company.users.map(({ username }) => username)).filter((username) => allows({ username })),
    ids: named(parts.map((one) => one.slice(2).join(':'))).filter((id) => allows({ id })),
    isEveryIdAllowed: allows({ id: '' }),
    actions: named(parts.map((one) => one[1])).filter((name) => allows({ action: name })),
  };
  expect({
    question,
    usernames: subjects.results.map(({ id }) => id).sort(),
    ids: resources.results.map(({ id }) => id).sort(),
    isEveryIdAllowed: resources.context?.isEveryIdAllowed ?? false,
    actions: actions.results.map(({ name }) => name).sort(),
  }).toEqual({ question, ...expected });

  run.meet('a search that finds several users', expected.usernames.length > 1);
  run.meet('a search that finds several actions', expected.actions.length > 1);
  run.meet(`a search that finds ${expected.isEveryIdAllowed ? 'every id' : 'some ids'}`, expected.ids.length > 0);
}

export const searchesOf = ({ users }: Company): Question[] =>
  users.flatMap(({ username }) => DEEDS.map((deed) => ({ username, ...deed })));
