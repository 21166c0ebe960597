import { chmodSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOfFixture } from '../support/fixtures.js';
import { Instance } from '../support/instance.js';
import { runCli, temporaryFolder } from '../support/processes.js';

const filesIn = (folder: string) => readdirSync(folder, { recursive: true }) as string[];

const openToOthers = (folder: string) => filesIn(folder).filter((file) => statSync(join(folder, file)).mode & 0o077);

function madeBeforehand(folder = temporaryFolder()) {
  for (const path of [folder, ...filesIn(folder).map((file) => join(folder, file))]) chmodSync(path, 0o755);
  return folder;
}

async function expectPrivate(folder: string) {
  const generated = { ROLEBOOK_DATA_DIR: folder, ROLEBOOK_TOKEN_SECRET: undefined };
  const instance = await new Instance(generated).start(['sh', '-c', 'umask 0 && exec "$@"', 'sh']);
  await instance.api.createTemplate('Written just now');
  expect(filesIn(folder)).toEqual(expect.arrayContaining(['events.sqlite-wal', 'token-secret']));
  expect(openToOthers(folder)).toEqual([]);
  return instance;
}

it("keeps every file to its owner, in a data folder and a backup's folder that were made beforehand", async () => {
  const instance = await expectPrivate(madeBeforehand());
  const backup = madeBeforehand();
  expect((await runCli(['backup', backup], instance.env)).code).toBe(0);
  expect([filesIn(backup).sort(), openToOthers(backup)]).toEqual([['events.sqlite', 'token-secret'], []]);
  await instance.kill();
});

it('closes the files that an earlier release left open to others, and no others', async () => {
  const folder = copyOfFixture('v1/three-companies');
  writeFileSync(join(folder, 'token-secret'), 'a secret that an operator put there');
  await (await expectPrivate(madeBeforehand(folder))).kill();
  expect(statSync(folder).mode & 0o777).toBe(0o755);
});
