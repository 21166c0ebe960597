import {
  commit,
  create,
  deploy,
  duty,
  edit,
  FIRST,
  given,
  importing,
  remove,
  SECOND,
} from '../../../../../test/support/given.js';

const [KEY_A, KEY_B] = ['aaaaaaaa-0000-4000-8000-000000000000', 'bbbbbbbb-0000-4000-8000-000000000000'];
const source = { logId: 'cccccccc-0000-4000-8000-000000000000', company: 'DEV' };

const bundle = (commitId, roleTemplates, rest = {}) => ({ formatVersion: 1, source, commitId, roleTemplates, ...rest });
const handWritten = (...roleTemplates) => ({ formatVersion: 1, roleTemplates });
const buyer = { key: KEY_A, name: 'Buyer', type: 1 };
const settled = { scope: 'GLOBAL', isChanged: false, isPending: false };

describe('an import', () => {
  it('creates what is missing, and leaves it committed and deployed', () =>
    given(duty('Other'))
      .when(
        importing(
          bundle(1, [{ ...buyer, module: 'M', duties: ['order'] }], {
            duties: [{ name: 'Order' }],
            modules: [{ name: 'M' }],
          }),
        ),
      )
      .thenTemplate(FIRST, { ...settled, key: KEY_A, deployed: { moduleId: FIRST, dutyIds: [SECOND] } }));

  it('changes nothing the second time', () =>
    given(importing(bundle(1, [buyer])))
      .when(importing(bundle(1, [buyer])))
      .thenEvents());

  it('records a newer commit even if no template differs', () =>
    given(importing(bundle(1, [buyer])))
      .when(importing(bundle(2, [buyer])))
      .thenEvents(['BundleImported', { sourceCommitId: 2, commitId: null }]));

  it('adopts a template with the same name and content', () =>
    given(create('Other'), create('Buyer'))
      .when(importing(bundle(1, [buyer])))
      .thenTemplate(SECOND, { ...settled, key: KEY_A }));

  it('follows keys when two templates swap names', () =>
    given(importing(bundle(1, [buyer, { key: KEY_B, name: 'Seller' }])))
      .when(
        importing(
          bundle(2, [
            { key: KEY_A, name: 'Seller' },
            { key: KEY_B, name: 'Buyer' },
          ]),
        ),
      )
      .thenTemplate(FIRST, { ...settled, name: 'Seller' }));

  it.each([1, -1])('replaces a deleted template with a namesake, in either order (%d)', (order) => {
    const entries = [
      { ...buyer, deleted: true },
      { key: KEY_B, name: 'Buyer' },
    ];
    given(importing(bundle(1, [buyer])))
      .when(importing(bundle(2, order > 0 ? entries : entries.reverse())))
      .thenTemplate(SECOND, { ...settled, key: KEY_B });
  });

  it('deletes nothing by absence', () =>
    given(importing(bundle(1, [buyer])))
      .when(importing(bundle(2, [])))
      .thenTemplate(FIRST, { deployed: { name: 'Buyer' } }));

  it("does not let the deletion of an unknown key hit the target's namesake, even by force", () =>
    given(create('Buyer'))
      .when(importing(bundle(1, [{ ...buyer, deleted: true }]), true))
      .thenEvents('BundleImported'));

  it('matches a hand-written bundle by name, again and again', () =>
    given(importing(handWritten({ name: 'Buyer' })))
      .when(importing(handWritten({ name: 'BUYER', type: 2 })))
      .thenTemplate(FIRST, { ...settled, deployed: { name: 'BUYER', type: 2 } }));

  it("leaves the target's own pending commit pending", () =>
    given(create('Own'), commit())
      .when(importing(bundle(1, [buyer])))
      .thenTemplate(FIRST, { scope: 'LOCAL', isPending: true }));

  it("is not rolled back by the deployment of the target's own earlier commit", () =>
    given(create('Buyer'), commit(), importing(bundle(1, [{ ...buyer, type: 2 }]), true))
      .when(deploy(1))
      .thenTemplate(FIRST, { ...settled, deployed: { type: 2 } }));

  it("holds its name against the deployment of the target's own earlier commit", () =>
    given(create('Buyer'), commit(), edit(FIRST, { name: 'Own' }), commit(), importing(bundle(1, [buyer])))
      .when(deploy(1))
      .thenRefused('nameHeldByDeployed'));
});

describe.each([
  ['an edit in the target', [importing(bundle(1, [buyer])), edit(FIRST, { type: 2 })], 'targetDrifted'],
  ['a deletion in the target', [importing(bundle(1, [buyer])), remove(FIRST)], 'targetDrifted'],
  ["the target's own namesake", [create('Buyer', { type: 2 })], 'targetOwnsName'],
  ['a newer bundle', [importing(bundle(3, [{ ...buyer, type: 2 }]))], 'bundleOlder'],
])('%s', (_, history, conflict) => {
  it('is a conflict', () =>
    given(...history)
      .when(importing(bundle(2, [buyer])))
      .thenRefused('importConflicts', conflict));

  it('gives way to force', () =>
    given(...history)
      .when(importing(bundle(2, [buyer]), true))
      .thenTemplate(FIRST, { ...settled, key: KEY_A, deployed: { type: 1 } }));
});

describe('even force is refused', () => {
  it.each([
    [
      'a duty of another level',
      [duty('Order', 100)],
      bundle(1, [], { duties: [{ name: 'Order' }] }),
      'dutyLevelDiffers',
    ],
    [
      'a duty above its template',
      [duty('Approve', 300)],
      handWritten({ name: 'Buyer', duties: ['Approve'] }),
      'dutyAboveLevel',
    ],
    ['a duty that nobody defines', [], handWritten({ name: 'Buyer', duties: ['Approve'] }), 'bundleLacks'],
    ['two entries with one name', [], bundle(1, [buyer, { key: KEY_B, name: 'buyer' }]), 'nameHeldByWorking'],
    [
      'a rename onto a name in use',
      [importing(bundle(1, [buyer])), create('Seller')],
      bundle(2, [{ key: KEY_A, name: 'Seller' }]),
      'nameHeldByWorking',
    ],
    [
      'a name that is still deployed',
      [create('Buyer'), commit(), deploy(1), remove(FIRST), commit()],
      bundle(1, [buyer]),
      'nameHeldByDeployed',
    ],
  ])('for %s', (_, history, refused, conflict) =>
    given(...history)
      .when(importing(refused, true))
      .thenRefused('importConflicts', conflict),
  );
});

describe('a bundle is refused as bad input', () => {
  it('for a bad value', () =>
    given()
      .when(importing(handWritten({ name: 'A', requiredUserLevel: 100 })))
      .thenRefused('bundleEntry', 'outOfRange'));

  it('for one key twice', () =>
    given()
      .when(importing(bundle(1, [buyer, { ...buyer, name: 'B' }])))
      .thenRefused('bundleRepeats'));

  it('for a newer format', () =>
    given()
      .when(importing({ formatVersion: 3, roleTemplates: [] }))
      .thenRefused('bundleFormat'));
});
