import { Command, InvalidArgumentError, Option } from 'commander';
import { startKafka } from '../support/kafka/broker.js';
import { cleanUp } from '../support/processes.js';
import { check } from './checker/check.js';
import { LOGS, type LogKind } from './cluster/cluster.js';
import { FAULTS, type FaultKind } from './cluster/faults.js';
import { fullDeck } from './cluster/schedule.js';
import { BUGS, buildWith, type Bug } from './planted-bugs.js';
import { report } from './report.js';
import { runUnderFaults } from './run.js';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const { seed, faults, operations, minutes, ...chosen } = new Command('npm run faults --')
  .description('Runs clients against two instances under faults, and checks what they were told.')
  .option('--seed <number>', 'settles the faults and their order', wholeNumber, 1)
  .option('--faults <number>', 'this many on each log', wholeNumber, 55)
  .option('--operations <number>', 'at least this many on each log', wholeNumber, 50_000)
  .option('--minutes <number>', 'on each log, give up on those numbers after this long', wholeNumber, 20)
  .addOption(new Option('--log <log>', 'one log instead of all').choices(LOGS))
  .addOption(new Option('--only <faults...>', 'these kinds instead of all').choices(Object.keys(FAULTS)))
  .addOption(new Option('--bug <bug>', 'plant this in a temporary copy of the build').choices(Object.keys(BUGS)))
  .parse()
  .opts<{
    seed: number;
    faults: number;
    operations: number;
    minutes: number;
    log?: LogKind;
    only?: FaultKind[];
    bug?: Bug;
  }>();

// The broker's own watchdog ends it when this process ends.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void cleanUp().then(() => process.exit(130)));
process.on('uncaughtException', (error) => {
  console.error(error);
  void cleanUp().then(() => process.exit(1));
});

let hasFailed = false;
try {
  const executable = chosen.bug && buildWith(BUGS[chosen.bug]);
  const kafka = await startKafka();
  for (const log of chosen.log ? [chosen.log] : LOGS) {
    console.log(`The ${log} log, seed ${seed}${chosen.bug ? `, with the bug ${chosen.bug}` : ''}`);
    const began = Date.now();
    const deck = fullDeck(log).filter((kind) => chosen.only?.includes(kind) ?? true);
    if (deck.length === 0) throw new Error(`The ${log} log has none of those faults.`);
    const plan = { log, seed, faults, operations, executable, deck, timeLimitMs: minutes * 60_000 };
    const evidence = await runUnderFaults(plan, kafka);
    const violations = check(evidence, plan);
    console.log(report(evidence, violations));
    console.log(`${violations.length > 0 ? 'FAILED' : 'Passed'} after ${Math.round((Date.now() - began) / 1000)} s\n`);
    hasFailed ||= violations.length > 0;
  }
  await kafka.stop();
} finally {
  await cleanUp();
}
process.exit(hasFailed ? 1 : 0);
