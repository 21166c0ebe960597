import * as rules from '#catalog';
import {
  commit,
  create,
  deploy,
  edit,
  FIRST,
  given,
  NOW,
  remove,
  SECOND,
  type Step,
} from '../../../../test/support/given.js';

const ANN = 1_000_000;
const day = (date: number) => `2026-01-${`${date}`.padStart(2, '0')}T00:00:00.000Z`;
const during = (from: number, to?: number) => ({ validFrom: day(from), validTo: to ? day(to) : null });

const timed =
  <Args extends unknown[]>(decide: (catalog: rules.Catalog, now: string, ...args: Args) => rules.CatalogEvent[]) =>
  (...args: Args) => {
    const at = (time: string): Step => Object.assign((catalog) => decide(catalog, time, ...args), { time });
    return Object.assign(at(NOW), { on: (date: number) => at(day(date)) });
  };

const first = { roleId: FIRST, userAssignmentId: FIRST };
const user = timed((catalog, _, fields: object = {}, clients: number[] = []) =>
  rules.createUser(catalog, { name: 'Example', username: 'ann', ...fields }, (id) => clients.includes(id)),
);
const editUser = timed((catalog, _, fields: object) => rules.updateUser(catalog, ANN, fields));
const setStatus = timed((catalog, now, status: number) => rules.setUserStatus(catalog, ANN, status, now));
const assign = timed((catalog, now, fields: object = {}, roleId: number = FIRST) =>
  rules.assign(catalog, { roleId, userId: ANN }, fields, now),
);
const change = timed((catalog, now, fields: object) => rules.updateAssignment(catalog, first, fields, now));
const end = timed((catalog, now) => rules.endAssignment(catalog, first, now));

const role = (fields: object = {}) => [create('Buyer', fields), commit(), deploy(1)];

describe('a user', () => {
  it('starts active at level 200, with the email for a username', () =>
    given()
      .when(user({ username: ' ', email: ' ann@example.com ' }))
      .thenEvents([
        'UserCreated',
        { subjectUserId: ANN, status: 4, userLevel: 200, private: { username: 'ann@example.com' } },
      ]));

  it("never gets a client's id", () =>
    given()
      .when(user({}, [ANN, ANN + 1]))
      .thenEvents(['UserCreated', { subjectUserId: ANN + 2 }]));

  it.each([
    [{ name: ' ' }, 'required'],
    [{ username: null }, 'usernameRequired'],
    [{ username: 'ＡＮＮ\u200b' }, 'usernameTaken'],
    [{ username: 'bo', email: 'bo at example.com' }, 'notEmail'],
    [{ username: 'bo\n1' }, 'forbiddenCharacter'],
    [{ username: 'bo', userLevel: 99 }, 'outOfRange'],
    [{ username: 'bo', userLevel: 501 }, 'outOfRange'],
    [{ username: 'bo', status: 9 }, 'statusByOperation'],
  ] as const)('cannot be %j', (fields, code) => given(user()).when(user(fields)).thenRefused(code));

  it('keeps a username that came from an email which changes', () =>
    given(user({ username: null, email: 'ann@example.com' }))
      .when(editUser({ email: 'new@example.com' }))
      .thenEvents(['UserUpdated', { private: { username: 'ann@example.com', email: 'new@example.com' } }]));

  it('has no event where nothing changes', () => {
    given(user())
      .when(editUser({ username: 'ann', status: 4 }))
      .thenEvents();
    given(user(), setStatus(9)).when(setStatus(9)).thenEvents();
  });

  it('may be demoted below a role that they hold', () =>
    given(...role(), user(), assign())
      .when(editUser({ userLevel: 100 }))
      .thenEvents('UserUpdated'));

  it('keeps their assignments on leave', () =>
    given(...role(), user(), assign())
      .when(setStatus(7))
      .thenEvents('UserStatusChanged'));

  it('returns with no role, also after a deactivation that left one', () => {
    const leaving: Step = () => [
      { type: 'UserStatusChanged', data: { subjectUserId: ANN, status: 9, userLevel: 200 } },
    ];
    given(...role(), user(), assign(during(1, 9)), leaving)
      .when(setStatus(4).on(5))
      .thenEvents('UserStatusChanged', 'AssignmentEnded');
  });

  it('loses every assignment on deactivation, and one that has expired keeps its end', () =>
    given(...role(), user(), assign(during(1, 2)), assign(during(3, 9)), assign(during(20)))
      .when(setStatus(9).on(5))
      .thenEvents(
        ['UserStatusChanged', { status: 9 }],
        ['AssignmentEnded', during(1, 2)],
        ['AssignmentEnded', { userAssignmentId: SECOND, ...during(3, 5), reason: 'deactivation' }],
        ['AssignmentEnded', during(5, 5)],
      ));
});

describe('assigning', () => {
  it('starts now at the earliest', () =>
    given(...role(), user())
      .when(assign(during(2, 9)).on(5))
      .thenEvents(['AssignmentCreated', { roleId: FIRST, subjectUserId: ANN, ...during(5, 9) }]));

  it.each([
    ['a draft', [create('Buyer'), user()], 'roleNotFound'],
    ['a template that is only committed', [create('Buyer'), commit(), user()], 'roleNotFound'],
    ['a role for a unit', [...role({ type: 2 }), user()], 'roleForUnit'],
    [
      "a role above the user's level",
      [...role({ requiredUserLevel: 300 }), user({ userLevel: 299 })],
      'userBelowLevel',
    ],
    ['nobody', role(), 'unknownReference'],
    ['an inactive user', [...role(), user(), setStatus(9)], 'userInactive'],
  ] as const)('refuses %s', (_, history, code) =>
    given(...history)
      .when(assign())
      .thenRefused(code),
  );

  it('goes by the deployed level, whatever is committed since', () => {
    const lowered = [...role({ requiredUserLevel: 300 }), edit(FIRST, { requiredUserLevel: 200 }), commit()];
    given(...lowered, user())
      .when(assign())
      .thenRefused('userBelowLevel');
    given(...role(), edit(FIRST, { requiredUserLevel: 500 }), commit(), user())
      .when(assign())
      .thenEvents('AssignmentCreated');
  });

  it.each([during(5, 5), during(6, 5), during(1, 3)])('refuses %j, which leaves no time', (period) =>
    given(...role(), user())
      .when(assign(period).on(3))
      .thenRefused('endsBeforeStart'),
  );

  describe('what is held from the 5th to the 10th, and on to the 15th', () => {
    const held = () => given(...role(), user(), assign(during(5, 10)), assign(during(10, 15)));

    it.each([during(5, 10), during(10, 15), during(5, 15)])('changes nothing for %j', (period) =>
      held().when(assign(period)).thenEvents(),
    );

    it.each([
      during(6, 10),
      during(5, 7),
      during(5, 14),
      { ...during(5, 10), comment: 'New' },
      { ...during(5, 10), exceptionReason: 'Why' },
    ])('is refused for %j, of which something would be passed over', (fields) =>
      held().when(assign(fields)).thenRefused('assignmentDiffers'),
    );

    it.each([during(4, 6), during(14, 16), during(1), during(5)])('is refused for %j', (period) =>
      held().when(assign(period)).thenRefused('assignmentOverlaps'),
    );

    it.each([during(1, 5), during(15)])('is a new assignment for %j', (period) =>
      held().when(assign(period)).thenEvents('AssignmentCreated'),
    );
  });

  it('changes nothing if the comment and the reason are the same too', () =>
    given(...role(), user(), assign({ comment: 'Joins', exceptionReason: 'Why' }))
      .when(assign({ validFrom: day(1), comment: 'Joins', exceptionReason: 'Why' }).on(5))
      .thenEvents());

  it('is possible again after an ending, even by a clock that is behind', () =>
    given(...role(), user(), assign(), end().on(9))
      .when(assign().on(8))
      .thenEvents('AssignmentCreated'));

  it('stops at 1,000 that have not ended', () => {
    const hour = (count: number) => new Date(Date.parse(NOW) + count * 3_600_000).toISOString();
    const many = Array.from({ length: 1001 }, (_, index) =>
      assign({ validFrom: hour(index), validTo: hour(index + 1) }),
    );
    given(...role(), user(), ...many.slice(0, 1000))
      .when(many[1000])
      .thenRefused('tooManyAssignments');
  });
});

describe('an assignment from the 2nd to the 10th', () => {
  const held = (...later: Step[]) => given(...role(), user(), assign(during(2, 10)), ...later);

  it('keeps a start that has passed', () =>
    held()
      .when(change(during(1, 20)).on(5))
      .thenEvents(['AssignmentUpdated', during(2, 20)]));

  it('ends now if it is given an end that has passed', () =>
    held()
      .when(change({ validTo: day(3) }).on(5))
      .thenEvents(['AssignmentEnded', during(2, 5)]));

  it('has no event where nothing changes', () => {
    held()
      .when(change({ ...during(2, 10), status: 4, userId: ANN }).on(5))
      .thenEvents();
    held(end().on(5)).when(end().on(6)).thenEvents();
  });

  it('is ended for good also where it has expired', () =>
    held()
      .when(end().on(12))
      .thenEvents(['AssignmentEnded', during(2, 10)]));

  it('cannot be changed once it has ended or expired', () => {
    held(end().on(5))
      .when(change({ validTo: null }).on(4))
      .thenRefused('assignmentEnded');
    held()
      .when(change({ validTo: null }).on(10))
      .thenRefused('assignmentEnded');
  });

  it.each([
    [{ status: 9 }, 'statusByOperation'],
    [{ userId: ANN + 1 }, 'assignmentIsFixed'],
    [{ roleId: SECOND }, 'assignmentIsFixed'],
    [{ validFrom: day(10) }, 'endsBeforeStart'],
    [{ validTo: day(13) }, 'assignmentOverlaps'],
  ] as const)('cannot be given %j', (fields, code) =>
    held(assign(during(12)))
      .when(change(fields).on(5))
      .thenRefused(code),
  );

  it.each([
    ['the user is demoted', [editUser({ userLevel: 100 })], 'userBelowLevel'],
    ['the role is deleted', [remove(FIRST), commit(), deploy(2)], 'roleNotFound'],
  ] as const)('can be shortened and ended, but not lengthened, once %s', (_, since, code) => {
    held(...since)
      .when(change({ validTo: day(8) }))
      .thenEvents('AssignmentUpdated');
    held(...since)
      .when(end())
      .thenEvents('AssignmentEnded');
    held(...since)
      .when(change({ validTo: day(11) }))
      .thenRefused(code);
    held(...since)
      .when(change({ validFrom: null }))
      .thenRefused(code);
  });
});
