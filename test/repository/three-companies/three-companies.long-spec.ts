import { buildWith } from '../../faults/planted-bugs.js';
import { modelSeeds } from '../../support/random.js';
import { PROPERTIES } from './checks.js';
import { play } from './play.js';

const SEEDS = modelSeeds(3);
const TIMEOUT_MS = SEEDS.length * 60_000;

const EDITS = ['create', 'rename', 'swap', 'describe', 'delete', 'reuseName'];
const COMPANIES = ['DEV', 'TEST', 'PROD'];

const CASES = [
  ...EDITS.flatMap((edit) => [`${edit} module`, `${edit} duty`, `${edit} roleTemplate`]),
  ...['level duty', 'level roleTemplate', 'grant', 'requireModule'],
  ...['commit', 'commitSome', 'discard', 'restore', 'revert', 'deploy'],
  ...COMPANIES.flatMap((from) => COMPANIES.filter((to) => to !== from).map((to) => `direction ${from} → ${to}`)),
  ...['a descendant applied', 'an ancestor refused', 'an ancestor kept', 'an ancestor forced', 'a key adopted'],
  ...['something unmanaged', 'a prune', 'a promotion that stops at an earlier stage', 'a promotion repeated'],
  ...['commits lost in a restore', 'a promotion from a restored backup', 'a promotion to a restored backup'],
  'dry runs compared',
];

it(
  'keeps every property through random edits, commits, promotions, reverts and restores',
  async () => expect([...(await play(SEEDS))].sort()).toEqual(CASES.toSorted()),
  TIMEOUT_MS,
);

const RULES = 'dist/libs/catalog/src/repository';

it.each([
  {
    bug: 'a deployment takes the working copy',
    property: 'shown',
    file: `${RULES}/deploy.js`,
    before: 'const moves = movesOf(due);',
    insert: 'for (const one of due) one.version = one.object.working;',
  },
  {
    bug: 'an older entry passes for a newer one',
    property: 'forward',
    file: `${RULES}/import/verdict.js`,
    before: 'switch (order) {',
    insert: "if (order === 'older' && isAsImported) return APPLY;",
  },
  {
    bug: 'every import is recorded, even one that brings nothing',
    property: 'repeatable',
    file: `${RULES}/import/import-events.js`,
    before: 'if (steps.length + notes.length + deploying.length === 0 && !isNewOrigin)',
    insert: 'if (origin === null)',
  },
  {
    bug: 'a promotion overlooks what the target has touched',
    property: 'complete',
    file: `${RULES}/import/drift.js`,
    before: 'return { sinceCommitId:',
    insert: 'if (agreement) keys.length = 0;',
  },
])(
  'catches a build in which $bug',
  async ({ property, ...patch }) => {
    const playing = play([1, 2, 3], { executable: buildWith(patch), watched: [property] });
    await expect(playing).rejects.toThrow(`breaks the rule that ${PROPERTIES[property]}`);
  },
  180_000,
);
