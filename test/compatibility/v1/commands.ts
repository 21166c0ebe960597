import { writeFileSync } from 'node:fs';
import { startStandIn } from '../../support/eventstore/stand-in.js';
import type { Instance } from '../../support/instance.js';
import type { Transcript } from '../transcript.js';

const COMMANDS = 'serve demo status commit pending deploy export import promote deployer backup rebuild copy-log';

/** Each command's flags, `--json` output and exit codes. It needs the empty companies FROM, TO and FILE. */
export async function tourCommands(transcript: Transcript, { api, clientEnv }: Instance) {
  for (const command of COMMANDS.split(' ')) {
    const { code, stdout } = await transcript.run([command, '--help']);
    const flags = [...stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm)];
    const named = flags.map(([, short, long, value]) => [long, { short, takesValue: Boolean(value) }]);
    transcript.note(`rolebook ${command} --help`, { code, flags: Object.fromEntries(named) });
  }

  const rolebook = (line: string, env = {}) => transcript.command(line, { ...clientEnv, ...env });
  const [from, to] = [api.in('FROM'), api.in('TO')];
  const promote = 'promote --from FROM --to TO';
  const buyer = await from.createTemplate('Buyer', {}, [await from.createDuty('Order')]);
  const seller = await from.createTemplate('Seller');

  const { position } = await rolebook('status --db FROM');
  await rolebook(`commit --db FROM -m Early --reviewed-at ${position - 1}`);
  await rolebook(`commit --db FROM -m First --reviewed-at ${position} ${buyer}`);
  await rolebook('pending --db FROM --exit-code');
  await rolebook(`${promote} --dry-run --exit-code`);
  await rolebook(`${promote} --commit 1`);
  await rolebook(`${promote} --exit-code`);
  await rolebook('pending --db FROM --exit-code');

  await from.edit(seller, { requiredUserLevel: 300 });
  await to.edit(buyer, { description: 'Edited in the target' });
  await rolebook('commit --db FROM -m Second');
  await rolebook(`${promote} --dry-run`);
  await rolebook(promote);
  await rolebook('deploy --db FROM --commit 2');
  await rolebook(`${promote} --force`);

  const file = `${transcript.folder()}/bundle.json`;
  await rolebook('export --db FROM --commit 1');
  await rolebook(`export --db FROM -o ${file}`);
  await rolebook(`import ${file} --db FILE --dry-run`);
  await rolebook(`import ${file} --db FILE`);
  writeFileSync(file, Buffer.from('{"name":"Lønn"}', 'latin1'));
  await rolebook(`import ${file} --db FILE`);

  await rolebook('status --db NOWHERE');
  await rolebook('status', { ROLEBOOK_CLIENT_SECRET: 'wrong' });
  await rolebook('deploy --commit latest');
}

export async function tourOperatorCommands(transcript: Transcript, { dataDir, env }: Instance) {
  const settings = { ROLEBOOK_DATA_DIR: dataDir, ROLEBOOK_COMPANIES: env.ROLEBOOK_COMPANIES };
  const backup = `backup ${transcript.folder()}`;
  for (const line of [backup, backup, 'rebuild', 'rebuild --new-log-id']) await transcript.command(line, settings);

  const standIn = await startStandIn();
  await transcript.command(`copy-log --to ${transcript.hide(standIn.url, 'EVENTSTORE')}`, settings);
  await standIn.stop();
}
