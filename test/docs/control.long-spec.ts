import { startInstance } from '../support/instance.js';
import { fileWith } from '../support/server.js';
import { blocks, paste } from './manual.js';

it('the examples of docs/control.md run, and print what it shows', async () => {
  const [start, ...shown] = blocks('control.md', 'text');
  const [clients, companies] = [/'(.*)'/s.exec(start)![1], /COMPANIES=(\S+)/.exec(start)![1]];
  const { url, env } = await startInstance({
    ROLEBOOK_CLIENTS_FILE: fileWith(clients),
    ROLEBOOK_APPROVAL_COMPANIES: companies,
  });
  const stdout = await paste(blocks('control.md', 'sh'), { ...env, ROLEBOOK_URL: url }, { shell: 'bash' });
  for (const text of shown) expect(stdout).toContain(text);
  expect(stdout).toMatch(
    /\+ conflict with Place orders\n.*4 changes to what is deployed.*Approved commit 1\..*Promoted commit 1/s,
  );
  expect(stdout).toMatch(/ann would have duty Pay invoices .* give --exception-reason.*\nExit code 1\n/);
  expect(stdout).toContain('"exceptionReason":"Covers a leave"');
});
