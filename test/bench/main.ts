import { Argument, program } from 'commander';
import { cleanUp } from '../support/processes.js';
import { describeLogs } from './data/logs.js';
import { secondsTaken } from './load/rounds.js';
import { FULL, QUICK, type Plan } from './plan.js';
import type { Findings } from './report/figure.js';
import { describeMachine } from './report/machine.js';
import { markdownTable } from './report/table.js';
import { againstBuild } from './scenarios/against-build.js';
import { createsAgainstFloor, readsAgainstFloor } from './scenarios/against-floor.js';
import { createsAgainstKeycloak } from './scenarios/against-keycloak.js';
import { checksAtScale } from './scenarios/checks-at-scale.js';
import { checksAgainstCerbos, checksAgainstFloor, checksAgainstOpenFga } from './scenarios/checks.js';
import { impact } from './scenarios/impact.js';
import { kafkaDelay } from './scenarios/kafka.js';
import { pauses } from './scenarios/pauses.js';
import { promoteOne } from './scenarios/promote-one.js';
import { promote } from './scenarios/promote.js';
import { rebuild } from './scenarios/rebuild.js';
import { restart } from './scenarios/restart.js';
import { revocation } from './scenarios/revocation.js';
import { scale } from './scenarios/scale.js';

/** They run in this order, since `restart` and `scale` add to the logs that they share with `rebuild`. */
const SCENARIOS: Record<string, (plan: Plan) => Promise<Findings>> = {
  checks: checksAgainstFloor,
  cerbos: checksAgainstCerbos,
  openfga: checksAgainstOpenFga,
  'checks-at-scale': checksAtScale,
  impact,
  creates: createsAgainstFloor,
  get: readsAgainstFloor,
  keycloak: createsAgainstKeycloak,
  kafka: kafkaDelay,
  promote,
  'promote-one': promoteOne,
  pauses,
  revocation,
  rebuild,
  restart,
  scale,
};

/** These run only when they are asked for, since each fetches another server. */
const PEERS = ['cerbos', 'openfga', 'keycloak'];

const bullets = (lines: string[]) => lines.map((line) => `- ${line}`).join('\n');

async function bench(named: string[], { quick = false, against = '', ...peers }): Promise<void> {
  const isAll = named.length === 0 && !against;
  const chosen = Object.entries(SCENARIOS).filter(
    ([name]) => named.includes(name) || (PEERS.includes(name) ? name in peers : isAll),
  );
  if (against) chosen.push(['another build', (plan) => againstBuild(plan, against)]);
  if (quick) console.log('**A quick run, with small sizes and short times: its figures are not measurements.**\n');
  console.log(bullets(describeMachine()) + '\n');

  const findings: Findings[] = [];
  for (const [name, scenario] of chosen) {
    console.error(name);
    const seconds = await secondsTaken(async () =>
      findings.push(await attempt(name, () => scenario(quick ? QUICK : FULL))),
    );
    console.error(`  took ${Math.round(seconds)} s`);
  }

  console.log(`\n${markdownTable(findings.flatMap(({ figures }) => figures))}\n`);
  console.log(bullets([...findings.flatMap(({ notes = [] }) => notes), ...describeLogs()]));
}

/** A scenario that fails gives no figures, and the others still run. A missed target is no failure. */
async function attempt(name: string, scenario: () => Promise<Findings>): Promise<Findings> {
  try {
    return await scenario();
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
    return { figures: [], notes: [`**${name} FAILED**: ${(error as Error).message.split('\n')[0]}`] };
  } finally {
    await cleanUp();
  }
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void cleanUp().finally(() => process.exit(1)));

await program
  .name('npm run bench --')
  .description('Measures Rolebook beside its peers. The report goes to standard output, as Markdown.')
  .addArgument(
    new Argument('[scenario...]', 'all but the peers below, if none is named').choices(Object.keys(SCENARIOS)),
  )
  .option('--cerbos', 'add Cerbos as a peer')
  .option('--openfga', 'add OpenFGA as a peer; needs Go')
  .option('--keycloak', 'add Keycloak as a peer; needs Java, Maven and PostgreSQL')
  .option('--against <folder>', 'compare creates, reads and checks with a built checkout; others run only if named')
  .option('--quick', 'small sizes and short times, to see that everything runs')
  .action(bench)
  .parseAsync();
