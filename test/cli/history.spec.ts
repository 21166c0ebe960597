import { editDuty, inForce } from '../repository/shipping.js';
import { runCli } from '../support/processes.js';
import { useServer } from '../support/server.js';

const server = useServer({ companies: 12 });
const [CLERK, READ] = [100000, 100000];

let dev, prod;
beforeEach(async () => {
  [dev, prod] = [server.emptyCompany(), server.emptyCompany()];
  await dev.createTemplate('Clerk', {}, [await dev.createDuty('Read')]);
  await dev.commit({ message: 'First roles' });
  await dev.createTemplate('Payer', {}, [await dev.createDuty('Pay')]);
  await dev.commit({ message: 'Add the payer' });
});

const rolebook = (line: string) => runCli(line.split(' '), server.instance.clientEnv);
const inDev = (line: string) => rolebook(`${line} --db ${dev.company}`);
const promote = (flags = '') => rolebook(`promote --from ${dev.company} --to ${prod.company} ${flags}`.trim());
const printing = (pattern: RegExp, code = 0) => ({ code, stdout: expect.stringMatching(pattern) });
const advised = (command: string, { stdout }) => RegExp(`^ +rolebook (${command} .*)`, 'm').exec(stdout)![1];

it('finds a commit in the log, shows it, and takes it out of force by a revert', async () => {
  await promote();
  expect(await inDev('log')).toMatchObject(printing(/^Commit 2, .*by Administrator\n +Add the payer\nCommit 1, /));
  expect(await inDev('show 2')).toMatchObject(printing(/created duty Pay .*created Payer .*\+ duty Pay/s));
  const reverted = await inDev('revert 2');
  expect(reverted).toMatchObject(printing(/^Commit 3 undoes commit 2: 1 role template, 1 duty/));

  // Neither of these reaches the target, and each says what does.
  expect(await rolebook(advised('deploy', reverted))).toMatchObject(printing(/^Deployed commit 3: .* promote it/));
  expect(await promote('--commit 2')).toMatchObject(printing(/0 changes.\nTo ship a later commit, such as a revert/));
  expect(await inForce(prod)).toHaveProperty('Payer');

  await rolebook(advised('promote', reverted).replace('COMPANY', prod.company));
  expect(await inForce(prod)).toEqual({ Clerk: ['Read 200'] });

  const { commits } = JSON.parse((await rolebook(`log -n 1 --json --db ${prod.company}`)).stdout);
  expect(commits).toMatchObject([{ message: 'Revert commit 2: Add the payer', source: { commitId: 3 } }]);
});

it('rolls back in the target alone, which stops promotions until the source has the same revert', async () => {
  await promote('--commit 1');
  await promote();
  await rolebook(advised('deploy', await rolebook(`revert 2 --db ${prod.company}`)));
  expect(await inForce(prod)).toEqual({ Clerk: ['Read 200'] });

  expect(await promote()).toMatchObject({ code: 1, stderr: expect.stringContaining('Payer') });
  await inDev('revert 2');
  expect(await promote()).toMatchObject(printing(/Promoted commit 3/));
});

it('names what a forced older commit leaves behind, which only --prune counts and deletes', async () => {
  await promote();
  expect(await promote('--commit 1 --force --exit-code')).toMatchObject(
    printing(/unmanaged: duty Pay.*unmanaged: Payer.*--prune.*rolebook revert/s),
  );
  expect(await promote('--commit 1 --prune --dry-run --exit-code')).toMatchObject(printing(/deleted Payer/, 2));
  await promote('--commit 1 --prune');
  expect(await inForce(prod)).toEqual({ Clerk: ['Read 200'] });
});

it('stops at a stage, and keeps what is newer', async () => {
  expect(await promote('--stage committed')).toMatchObject(printing(/not in force.*rolebook pending/));
  expect(await inForce(prod)).toEqual({});

  await prod.edit(CLERK, { description: 'Mended in place' });
  expect(await promote()).toMatchObject({ code: 1, stderr: expect.stringContaining('Clerk') });
  expect(await promote('--keep-newer')).toMatchObject(printing(/kept: Clerk/));
  expect(await inForce(prod)).toEqual({ Payer: ['Pay 200'] });
});

it('discards and restores a template or a duty', async () => {
  await editDuty(dev, READ, { name: 'Read ledger' });
  expect(await inDev(`commit -m Rename --duty ${READ}`)).toMatchObject(
    printing(/^changed duty Read ledger.*\n +name: "Read" -> "Read ledger"\nCommit 3: 1 duty/),
  );
  expect(await inDev(`restore --duty ${READ} --commit 1`)).toMatchObject(printing(/^Read is now as in commit 1/));
  await dev.edit(CLERK, { name: 'Draft' });
  expect(await inDev('revert 3')).toMatchObject({ code: 1, stderr: expect.stringContaining('Read (100000)') });

  expect(await inDev(`discard --duty ${READ}`)).toMatchObject(printing(/^Read ledger is back/));
  expect(await inDev(`discard ${CLERK}`)).toMatchObject(printing(/^Clerk is back/));
  expect(await inDev('status')).toMatchObject(printing(/^Nothing to commit/));
});

it('refuses to guess which object is meant', async () => {
  for (const line of ['discard', `discard ${CLERK} --duty ${READ}`]) {
    expect(await inDev(line)).toMatchObject({ code: 1, stderr: expect.stringContaining('Name one object') });
  }
  expect(await inDev('discard --duty 100000 --duty 100001')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('more than once'),
  });
});
