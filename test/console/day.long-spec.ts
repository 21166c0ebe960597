import { readFileSync } from 'node:fs';
import { can } from '../support/access.js';
import { describeNeeding } from '../support/describe-needing.js';
import { MISSING_CHROMIUM } from './chromium.js';
import { useTwoPeople } from './two-people.js';

const BUYER = 'Role,Duty,Permission\nBuyer,Place orders,order:create\n';

describeNeeding(MISSING_CHROMIUM, "an administrator's day in Chromium", () => {
  const { server, signedIn } = useTwoPeople();

  it('goes from a spreadsheet to access in PROD, takes a change back, and exports the audit', async () => {
    const [ann, bob] = [await signedIn('ann'), await signedIn('bob')];
    const mayApprove = () => can(server.api.in('PROD'), 'cid', 'order:approve');

    async function upload(csv: string, message: string) {
      await ann.page.goto('/console/upload?$db=DEV');
      await ann.page
        .getByLabel('File', { exact: true })
        .setInputFiles({ name: 'roles.csv', mimeType: 'text/csv', buffer: Buffer.from(csv) });
      await ann.press('button', 'Preview');
      const preview = await ann.text();
      await ann.press('button', 'Import');
      await ann.page.getByLabel('Commit message').fill(message);
      await ann.press('button', 'Commit');
      return preview;
    }

    /** From the page of a commit in DEV. Gives what the approver saw. */
    async function ship(commitId: number) {
      await ann.press('link', 'Preview promotion to PROD');
      await ann.press('button', 'Promote to PROD');
      await bob.press('link', 'Start');
      await bob.press('link', `Review commit ${commitId}`);
      const review = await bob.text();
      await bob.press('button', 'Approve');
      await ann.page.goto('/console/promotion?to=PROD&$db=DEV');
      await ann.press('button', 'Promote to PROD');
      return review;
    }

    expect(await upload(BUYER, 'Add the buyer')).toContain('creates 1 role template and creates 1 duty');
    expect(await ship(1)).toMatch(/by ann.*order:create/s);

    await bob.press('link', 'Access');
    await bob.press('link', 'New user');
    await bob.page.getByLabel('Last name').fill('Example');
    await bob.page.getByLabel('Username').fill('cid');
    await bob.press('button', 'Create');
    await bob.page.getByLabel('Assign the role').fill('Buyer');
    await bob.page.getByLabel('Last day').fill('2099-12-31');
    await bob.press('button', 'Assign');
    expect(await bob.text()).toMatch(/order:create\s+Place orders\s+Buyer\s+2099-12-31/);

    await upload(`${BUYER}Buyer,Approve orders,order:approve\n`, 'Let buyers approve');
    expect(await ship(2)).toMatch(/1 user gains access.*cid.*order:approve/s);
    expect(await mayApprove()).toBe(true);

    await ann.page.goto('/system/repository/commits/2?$db=DEV');
    await ann.page.getByText('Revert this commit…').click();
    await ann.press('button', 'Revert this commit');
    expect(await ship(3)).toContain('1 loses access');
    expect(await mayApprove()).toBe(false);

    await bob.press('link', 'Audit');
    await bob.page.getByLabel('Name', { exact: true }).fill('Approve orders');
    await bob.press('button', 'Show');
    expect(await bob.text()).toContain('ann deleted the duty Approve orders');
    const [download] = await Promise.all([bob.page.waitForEvent('download'), bob.page.getByText('Export CSV').click()]);
    const [, ...lines] = readFileSync(await download.path(), 'utf8')
      .trim()
      .split('\r\n');
    expect(lines).toEqual(
      Array(await bob.page.locator('.trail > li').count()).fill(expect.stringMatching(/ann.*Approve orders/)),
    );

    expect([...ann.problems, ...bob.problems]).toEqual([]);
  }, 240_000);
});
