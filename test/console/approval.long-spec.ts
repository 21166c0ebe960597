import { assign, createUser, setConflicts } from '../support/access.js';
import { describeNeeding } from '../support/describe-needing.js';
import { MISSING_CHROMIUM } from './chromium.js';
import { useTwoPeople } from './two-people.js';

const MARKUP = '<img src=x onerror=alert(1)>';

describeNeeding(MISSING_CHROMIUM, 'an approval in Chromium', () => {
  const { server, signedIn } = useTwoPeople();

  it('is given by a second person who has seen the impact, between two promotions', async () => {
    const [dev, prod] = [await server.as('ann'), (await server.as('bob')).in('PROD')];
    const [ann, bob] = [await signedIn('ann'), await signedIn('bob')];
    const preview = async () => {
      await ann.page.goto('/system/repository/pending-deployments?$db=DEV');
      await ann.press('link', 'Preview promotion to PROD');
    };
    const [order, pay] = [await dev.createDuty('Order'), await dev.createDuty('Pay')];
    const roleIds = [await dev.createTemplate('Buyer', {}, [order]), await dev.createTemplate('Payer')];
    await dev.commit();

    await preview();
    await ann.press('button', 'Promote to PROD');
    expect(await ann.text()).toMatch(/not in force.*Not approved/s);
    await ann.press('link', 'Review for approval');
    expect(await ann.text()).toContain('someone else must approve it');
    expect(await ann.page.getByRole('button', { name: 'Approve' }).count()).toBe(0);
    await prod.ok('POST', '/system/repository/commits/1/approvals');
    await preview();
    await ann.press('button', 'Promote to PROD');

    const userId = await createUser(prod, MARKUP);
    for (const roleId of roleIds) await assign(prod, userId, roleId);
    await setConflicts(dev, pay, [order]);
    await dev.edit(roleIds[1], { dutyIds: [pay] });
    await dev.commit();
    await preview();
    await ann.press('link', 'Preview it with force');
    expect(await ann.text()).toContain('1 user gains access');
    await ann.press('button', 'Overwrite and promote to PROD');

    await bob.page.goto('/system/repository/commits/2?$db=PROD');
    await bob.press('link', 'Review for approval');
    expect(await bob.text()).toMatch(/<img.* would have both Order \(role Buyer\) and Pay.*Duty Pay.*Conflicts with/s);
    await bob.page.getByLabel('Comment').fill(MARKUP);
    await bob.press('button', 'Approve');
    expect(await bob.text()).toMatch(/Approved by bob, .*: <img/);
    expect(await prod.all('/system/segregation-violations')).toEqual([]);

    await preview();
    await ann.press('link', 'Preview it with force');
    await ann.press('button', 'Overwrite and promote to PROD');
    expect(await prod.all('/system/segregation-violations')).toHaveLength(1);
    expect([...ann.problems, ...bob.problems]).toEqual([]);
  }, 180_000);
});
