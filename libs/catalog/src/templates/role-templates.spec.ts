import {
  create,
  duty,
  edit,
  FIRST,
  given,
  grant,
  module,
  remove,
  revoke,
  SECOND,
} from '../../../../test/support/given.js';

describe('creating a role template', () => {
  it('stores the name trimmed and composed, with the defaults', () =>
    given()
      .when(create('  Re\u0301ception\u00a0'))
      .thenEvents([
        'RoleTemplateCreated',
        { roleTemplateId: FIRST, name: 'R\u00e9ception', requiredUserLevel: 200, type: 1 },
      ]));

  it.each([
    ['Lønn', 'LØNN'],
    ['Straße', 'STRASSE'],
    ['Straße', 'STRAẞE'],
    ['ΟΔΟΣ', 'οδοσ'],
    ['İstanbul', 'istanbul'],
    ['Sales lead', 'Sales \u00a0 lead'],
    ['Sales lead', 'Sales \u200b lead'],
    ['Buyer', 'Bu\u200dy\u00ader'],
    ['Buyer', 'Ｂｕｙｅｒ'],
    ['\u00e9', 'e\u200b\u0301'],
  ])('refuses, beside %j, the name %j', (taken, name) =>
    given(create(taken)).when(create(name)).thenRefused('templateNameTaken'),
  );

  it.each([
    ['Lønn', 'Lonn'],
    ['Sales lead', 'Saleslead'],
    ['A*', 'AB'],
  ])('accepts, beside %j, the name %j', (taken, name) =>
    given(create(taken)).when(create(name)).thenEvents('RoleTemplateCreated'),
  );

  it.each([null, '', ' \u00a0', '\u200b'])('takes %j for a missing name', (name) =>
    given().when(create(name)).thenRefused('templateNameRequired'),
  );

  it.each(['a\0b', 'a\nb', 'a\u0085b', 'a\ud800b', 'a\uffffb'])('refuses the character in %j', (name) =>
    given().when(create(name)).thenRefused('forbiddenCharacter'),
  );

  it('counts characters, not code units', () => {
    given()
      .when(create('😀'.repeat(200)))
      .thenEvents('RoleTemplateCreated');
    given()
      .when(create('😀'.repeat(201)))
      .thenRefused('tooLong');
  });

  it.each([199, 501])('refuses the level %d', (requiredUserLevel) =>
    given().when(create('Buyer', { requiredUserLevel })).thenRefused('outOfRange'),
  );

  it('frees the name of a deleted template, but never its id', () =>
    given(create('Buyer'), remove(FIRST))
      .when(create('Buyer'))
      .thenEvents(['RoleTemplateCreated', { roleTemplateId: SECOND }]));
});

describe('editing a role template', () => {
  const buyer = [
    module('Purchasing'),
    create('Buyer', { description: 'Buys', requiredUserLevel: 300, moduleId: FIRST }),
  ];

  it('changes only what was sent, and null clears', () =>
    given(...buyer)
      .when(edit(FIRST, { description: null, name: undefined }))
      .thenEvents([
        'RoleTemplateUpdated',
        { name: 'Buyer', description: null, requiredUserLevel: 300, moduleId: FIRST },
      ]));

  it('records nothing when nothing changes', () =>
    given(...buyer)
      .when(edit(FIRST, { name: 'Buyer ' }))
      .thenEvents());

  it('lets a template change the case of its own name', () =>
    given(...buyer)
      .when(edit(FIRST, { name: 'BUYER' }))
      .thenEvents('RoleTemplateUpdated'));

  it('refuses a stale revision, even for an edit that would change nothing', () =>
    given(...buyer)
      .when(edit(FIRST, {}, ['old']))
      .thenRefused('staleRevision'));

  it('refuses a level below a duty that it holds', () =>
    given(...buyer, duty('Approve', 300), grant(FIRST, FIRST))
      .when(edit(FIRST, { requiredUserLevel: 299 }))
      .thenRefused('levelBelowDuty'));
});

describe("a template's duties", () => {
  it('are held once', () =>
    given(create('Buyer'), duty('Order'), grant(FIRST, FIRST)).when(grant(FIRST, FIRST)).thenEvents());

  it('are not above its level', () =>
    given(create('Buyer'), duty('Approve', 201)).when(grant(FIRST, FIRST)).thenRefused('dutyAboveLevel'));

  it('cannot be removed unless held', () =>
    given(create('Buyer'), duty('Order')).when(revoke(FIRST, FIRST)).thenRefused('dutyNotHeld'));

  it('number 1,000 at most', () => {
    const ids = Array.from({ length: 1001 }, (_, index) => FIRST + index);
    given(create('Buyer'), ...ids.map((id) => duty(`Duty ${id}`)), ...ids.slice(1).map((id) => grant(FIRST, id)))
      .when(grant(FIRST, FIRST))
      .thenRefused('tooManyDuties');
  });
});
