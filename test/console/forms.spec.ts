import type { Api } from '../support/api.js';
import { startInstance } from '../support/instance.js';
import { Visitor, type Shown } from './visitor.js';

const CHANGES = '/system/repository/changes';

let api: Api;
let visitor: Visitor;

beforeAll(async () => {
  const instance = await startInstance();
  api = instance.api;
  visitor = await new Visitor(instance.url).signIn();
});

const editPage = (id: number) => visitor.get(`/console/role-templates/${id}/edit`);

async function expectNoEvent(submit: () => Promise<Shown>, status: number) {
  const before = await api.events();
  const reply = await submit();
  expect(reply.status).toBe(status);
  expect(await api.events()).toEqual(before);
  return reply;
}

describe('a refusal', () => {
  it('shows each fault beside its field, and keeps what was typed', async () => {
    const page = await visitor.get('/console/role-templates/new');
    const typed = { name: ' ', description: 'x'.repeat(4001), requiredUserLevel: '300', type: '2' };
    const refused = await expectNoEvent(() => page.submit('/new', typed), 400);

    expect(refused.faultsBeside('name')).toEqual(['Role template name is required']);
    expect(refused.faultsBeside('description')).toEqual([expect.stringContaining('4000')]);
    expect(Object.fromEntries(refused.form('/new').fields)).toMatchObject(typed);
  });

  it('shows a level below a duty beside the level', async () => {
    const id = await api.createTemplate('Approver', { requiredUserLevel: 300 }, [await api.createDuty('Approve', 300)]);
    const refused = await (await editPage(id)).submit('/edit', { requiredUserLevel: '200' });
    expect(refused.status).toBe(403);
    expect(refused.faultsBeside('requiredUserLevel')).toEqual([expect.stringContaining('has duties with user level')]);
  });

  it('that belongs to no field shows above the page', async () => {
    const dutyId = await api.createDuty('In use');
    await api.createTemplate('Holder', {}, [dutyId]);
    const refused = await (await visitor.get(`/system/duties/${dutyId}`)).submit('/delete');
    expect(refused.status).toBe(409);
    expect(refused.text).toMatch(/That did not go through\..*Holder/);
  });
});

describe('saving', () => {
  it.each(['one\ntwo', 'one\r\ntwo\rthree', '\nafter a blank line ', null])(
    'an untouched form with the description %j records nothing',
    async (description) => {
      const name = `Untouched ${JSON.stringify(description)}`;
      const requiredModule = { moduleId: await api.createModule(name) };
      const page = await editPage(
        await api.createTemplate(name, { description, requiredUserLevel: 250, type: 2, requiredModule }),
      );
      await expectNoEvent(() => page.submit('/edit'), 303);
    },
  );

  it('stores line feeds, and clears a module', async () => {
    const id = await api.createTemplate('Lines', { requiredModule: { moduleId: await api.createModule('Cleared') } });
    await (await editPage(id)).submit('/edit', { description: 'one\r\ntwo', moduleId: '' });
    expect(await api.template(id)).toMatchObject({ description: 'one\ntwo', requiredModule: { moduleId: null } });
  });

  it.each(['duties', 'modules'])('creates, edits and deletes %s', async (kind) => {
    const stored = () => api.all(`/system/${kind}?$filter=Name eq 'Passing'`);
    await (await visitor.get(`/console/${kind}/new`)).submit('/new', { name: 'Passing' });
    const path = (await visitor.get(`/system/${kind}?search=passing`)).link('Passing')!;

    const first = await visitor.get(path);
    await first.submit('/edit', { description: 'Edited' });
    await expectNoEvent(() => first.submit('/edit', { description: 'From a stale page' }), 412);
    await expectNoEvent(() => first.submit('/delete'), 412);
    expect(await stored()).toMatchObject([{ description: 'Edited' }]);

    await (await visitor.get(path)).submit('/delete');
    expect(await stored()).toEqual([]);
  });
});

describe('a stale page', () => {
  it.each([
    ['duties', 'duty'],
    ['modules', 'module'],
  ])('of one of the %s is stale after a change in Unicode form alone', async (kind, one) => {
    const created = await api.ok('POST', `/system/${kind}`, { name: 'Accented', description: 'Café'.normalize('NFC') });
    const path = `/system/${kind}/${created[one][`${one}Id`]}`;
    const page = await visitor.get(path);
    await api.ok('PUT', path, { description: 'Café'.normalize('NFD') });
    await expectNoEvent(() => page.submit('/edit', { description: 'From a stale page' }), 412);
  });

  it('cannot save until it has shown what is stored', async () => {
    const id = await api.createTemplate('Contested');
    const page = await editPage(id);
    await api.edit(id, { description: 'Theirs' });

    // A refusal for another reason must not renew the ETag.
    const mistyped = await expectNoEvent(() => page.submit('/edit', { name: '', description: 'Mine' }), 400);
    const stale = await expectNoEvent(() => mistyped.submit('/edit', { name: 'Contested' }), 412);
    expect(stale.text).toContain('Theirs');

    await stale.submit('/edit');
    expect((await api.template(id)).description).toBe('Mine');
  });

  it.each([
    [
      '/duties',
      '/console/role-templates/ID/duties?search=Spare',
      { reason: 'edit', differences: [{ field: 'dutyIds' }] },
    ],
    ['remove-duty', '/system/role-templates/ID', { reason: 'duty-removed' }],
    ['delete', '/system/role-templates/ID', { type: 'RoleTemplateDeleted' }],
    ['discard', '/system/role-templates/ID', { reason: 'discard' }],
    ['restore', '/system/role-templates/ID/history', { reason: 'restore' }],
  ])('cannot %s, and the page that says so can', async (action, path, recorded) => {
    const spare = await api.createDuty(`Spare for ${action}`);
    const id = await api.createTemplate(`To ${action}`, {}, [await api.createDuty(`Held for ${action}`)]);
    await api.commit({ roleTemplateIds: [id] });
    await api.edit(id, { description: 'Seen' });
    const page = await visitor.get(path.replace('ID', `${id}`));
    await api.edit(id, { description: 'Not seen' });

    const stale = await expectNoEvent(
      () => page.submit(action, action === '/duties' ? { dutyIds: `${spare}` } : {}),
      412,
    );
    expect((await stale.submit(action)).status).toBe(303);
    expect((await api.all(`/system/role-templates/${id}/history`)).at(-1)).toMatchObject(recorded);
  });

  it('cannot commit a change that was edited after it was shown', async () => {
    const id = await api.createTemplate('Reviewed');
    const page = await visitor.get(`${CHANGES}?search=Reviewed`);
    await api.edit(id, { requiredUserLevel: 500 });

    const blank = await expectNoEvent(() => page.submit('/commit'), 400);
    expect(blank.faultsBeside('message')).toEqual(['message is required']);
    const stale = await expectNoEvent(() => blank.submit('/commit', { message: 'Looks fine' }), 409);
    expect(stale.text).toContain('Administrator (500)');
    expect((await stale.submit('/commit')).status).toBe(303);
  });

  it('commits only the changes that it showed and that are ticked', async () => {
    const shown = await api.createTemplate('Shown');
    const page = await visitor.get(CHANGES);
    const later = await api.createTemplate('Later');

    await expectNoEvent(
      () => page.submit('/commit', { message: 'None ticked', roleTemplateIds: [], dutyIds: [], moduleIds: [] }),
      409,
    );
    await page.submit('/commit', { message: 'All ticked' });
    expect((await api.template(shown)).repository.isChanged).toBe(false);
    expect((await api.template(later)).repository.isChanged).toBe(true);
  });
});

it('brings a deleted template back from the list of changes', async () => {
  const id = await api.createTemplate('Missed');
  await api.commit();
  await api.delete(`/system/role-templates/${id}`);

  const history = await visitor.get((await visitor.get(CHANGES)).link('Open')!);
  await history.submit('discard');
  expect((await api.template(id)).name).toBe('Missed');
});

it("discards a duty's edit on its page, and restores an older version from its history", async () => {
  const path = `/system/duties/${await api.createDuty('First name')}`;
  const nameNow = async () => (await api.ok('GET', path)).duty.name;
  const commitId = String(await api.commit());
  await api.ok('PUT', path, { name: 'Second name' });
  await api.commit();
  await api.ok('PUT', path, { name: 'Draft' });

  await (await visitor.get(path)).submit('/discard');
  expect(await nameNow()).toBe('Second name');
  await (await visitor.get(`${path}/history`)).submit('/restore', { commitId });
  expect(await nameNow()).toBe('First name');
});

describe('a promotion', () => {
  const preview = () => visitor.get('/console/promotion?to=PROD');
  const inProd = async (name: string) =>
    (await api.in('PROD').all(`/system/role-templates?$filter=Name eq '${name}'`))[0];

  it('applies the commit that was previewed, though a newer one exists', async () => {
    const id = await api.createTemplate('Promoted', { description: 'Previewed' });
    await api.commit();
    const page = await preview();
    expect(await inProd('Promoted')).toBeUndefined();
    await api.edit(id, { description: 'Newer' });
    await api.commit();

    expect((await page.submit('promotion')).location).toContain('$db=PROD');
    expect((await inProd('Promoted')).description).toBe('Previewed');
    expect(await api.template(id)).toMatchObject({ status: 4, repository: { isPendingDeployment: true } });
  });

  it('overwrites only with force, and only what the preview showed', async () => {
    const theirs = await api.in('PROD').createTemplate('Clashing', { description: 'Made in PROD' });
    await api.createTemplate('Clashing', { description: 'Made in DEV' });
    await api.commit();

    const blocked = await preview();
    expect(() => blocked.form('promotion')).toThrow();
    const forced = await visitor.get(blocked.link('Preview it with force')!);
    await api.in('PROD').edit(theirs, { description: 'Edited since' });

    const stale = await forced.submit('promotion');
    expect([stale.status, (await inProd('Clashing')).description]).toEqual([412, 'Edited since']);
    await stale.submit('promotion');
    expect((await inProd('Clashing')).description).toBe('Made in DEV');
  });

  it('keeps what is newer in the target, and deletes what is unmanaged, only when asked to', async () => {
    await api.in('PROD').edit((await inProd('Promoted')).roleTemplateId, { description: 'Mended in PROD' });
    await api.in('PROD').createTemplate('Only in PROD');

    const keeping = await visitor.get((await preview()).link('Preview it with keep-newer')!);
    expect(keeping.text).toMatch(/These are newer in PROD Promoted.*PROD has these.*Only in PROD/);
    await (await visitor.get(keeping.link('preview deleting them')!)).submit('promotion');
    expect([(await inProd('Promoted')).description, await inProd('Only in PROD')]).toEqual([
      'Mended in PROD',
      undefined,
    ]);
  });
});
