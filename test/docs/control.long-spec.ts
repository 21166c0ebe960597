import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADMIN_SECRET, startInstance } from '../support/instance.js';
import { EXECUTABLE, ROOT, Running, temporaryFolder } from '../support/processes.js';
import { fileWith } from '../support/server.js';

const page = readFileSync(join(ROOT, 'docs/control.md'), 'utf8');
const blocks = (language: string) =>
  [...page.matchAll(RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, text]) => text);

it('the examples of docs/control.md run, and print what it shows', async () => {
  const [start, ...shown] = blocks('text');
  const [clients, companies] = [/'(.*)'/s.exec(start)![1], /COMPANIES=(\S+)/.exec(start)![1]];
  const { url } = await startInstance({
    ROLEBOOK_CLIENTS_FILE: fileWith(clients),
    ROLEBOOK_APPROVAL_COMPANIES: companies,
  });
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'data'));
  writeFileSync(join(folder, 'data/admin-secret'), ADMIN_SECRET);

  const script = `npx() { shift; '${process.execPath}' '${EXECUTABLE}' "$@"; }\n${blocks('sh').join('')}`;
  const { code, stdout, stderr } = await new Running(['bash', '-ec', script], { ROLEBOOK_URL: url }, folder).finished();
  expect([code, stderr]).toEqual([0, '']);
  for (const text of shown) expect(stdout).toContain(text);
  expect(stdout).toMatch(
    /\+ conflict with Place orders\n.*4 changes to what is deployed.*Approved commit 1\..*Promoted commit 1/s,
  );
  expect(stdout).toMatch(/ann would have duty Pay invoices .* give --exception-reason.*\nExit code 1\n/);
  expect(stdout).toContain('"exceptionReason":"Covers a leave"');
});
