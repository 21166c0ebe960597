import { randomUUID } from 'node:crypto';
import { headerOf, planPeople, planRoles, Table } from '#catalog';
import { commit, create, deploy, duty, editDuty, FIRST, given, NOW, SECOND } from '../../../../test/support/given.js';

const readDate = (_, text: string) => `${text}T00:00:00.000Z`;

function planOf(catalog, lines: string[], now = NOW) {
  const rows = lines.map((line, index) => {
    const cells = line.split(',');
    return { number: index + 1, width: cells.length, cells: new Map([...cells.entries()].filter(([, text]) => text)) };
  });
  const header = headerOf(rows);
  const table = new Table(header, rows, (text) => Number(text) || undefined);
  return header.kind === 'roles'
    ? planRoles(catalog, table, randomUUID)
    : planPeople(catalog, table, { now, readDate, isClient: (id) => id === 1000001 });
}

const sheet =
  (...lines: string[]) =>
  (catalog) =>
    planOf(catalog, lines).events;

/** Each fault as its row and its code. */
function faultsOf(history, ...lines: string[]) {
  try {
    given(...history, sheet(...lines));
  } catch (error) {
    return error.causes.map(({ row, code }) => `${row} ${code}`);
  }
}

describe('a header', () => {
  it('may have a title above it, but no data, and stands once', () => {
    const lines = ['Our roles,', 'Buyer,Order', 'Role,Duty', 'Buyer,See', 'role,DUTY', 'Payer,Err:502'];
    expect(faultsOf([], ...lines)).toEqual(['2 rowAboveHeader', '5 headerRepeated', '6 formulaFailed']);
  });

  it.each([
    ['headerMissing', ['Job,Task', 'A,B']],
    ['columnUnknown', ['Username,Role,Valid until', 'a,B,']],
    ['columnUnknown', ['Username,Duty', 'a,B']],
    ['columnRepeated', ['Role,Duty,duty', 'A,B,C']],
    ['columnMissing', ['Email,Role', 'a@b,B']],
    ['noRows', ['Role,Duty']],
  ])('is refused with %s: %j', (code, lines) =>
    given()
      .when(sheet(...lines))
      .thenRefused(code),
  );

  it('may follow a title, in any order and letter case', () =>
    given()
      .when(sheet('Role', 'DUTY_LEVEL,duty,role', '100,=Pay,Clerk'))
      .thenEvents(
        ['DutyCreated', { name: '=Pay', requiredUserLevel: 100 }],
        ['RoleTemplateCreated', { name: 'Clerk' }],
      ));
});

describe('a sheet of roles', () => {
  const FULL = [
    'Role,Description,Level,Module,Duty,Permission',
    'Buyer,Buys,300,Stock,Order,b',
    'Clerk,,,,order,a',
    'buyer,,300,,Pay,',
  ];

  it('adds up the rows of a role and of a duty, and creates what is missing', () =>
    given()
      .when(sheet(...FULL))
      .thenEvents(
        ['ModuleCreated', { name: 'Stock' }],
        ['DutyCreated', { name: 'Order', permissions: ['a', 'b'] }],
        ['DutyCreated', { name: 'Pay', permissions: [] }],
        ['RoleTemplateCreated', { name: 'Buyer', requiredUserLevel: 300, moduleId: FIRST, dutyIds: [FIRST, SECOND] }],
        ['RoleTemplateCreated', { name: 'Clerk', requiredUserLevel: 200, moduleId: null, dutyIds: [FIRST] }],
      ));

  it.each([[FULL], [['Role', 'BUYER']], [['Role,Duty', 'Clerk,ORDER']]])('changes nothing with %j', (lines) =>
    given(sheet(...FULL))
      .when(sheet(...lines))
      .thenEvents(),
  );

  it('takes an empty column for none, but keeps a level', () =>
    given(sheet(...FULL))
      .when(sheet(FULL[0], 'Buyer,,,,Order,'))
      .thenEvents(
        ['DutyUpdated', { permissions: [] }],
        ['RoleTemplateUpdated', { description: null, requiredUserLevel: 300, moduleId: null, dutyIds: [FIRST] }],
      ));

  it('raises a duty together with its roles, and not above one that it leaves out', () => {
    const lines = ['Role,Level,Duty,Duty level', 'Clerk,500,Order,500'];
    expect(faultsOf([sheet(...FULL)], ...lines)).toEqual(['2 dutyAboveLevel']);
    given(sheet(...FULL))
      .when(sheet(...lines, 'Buyer,500,Order,'))
      .thenEvents('DutyUpdated', 'RoleTemplateUpdated', 'RoleTemplateUpdated');
  });

  it('tells of every fault in its row', () => {
    const history = [duty('Order'), duty('Pay'), duty('Audit', 500), editDuty(FIRST, { conflictsWith: [SECOND] })];
    const lines = ['A,,Order,', 'A,,Pay,', 'B,,Pay,', 'B,,Audit,', 'C,Boss,Audit,', 'D,200,,', 'D,300,,', ',,Pay,'];
    expect(
      faultsOf(history, 'Role,Level,Duty,Permission', ...lines, 'E,,,x', 'F,,#N/A,', 'G,', 'H,,,,x', 'I,100,,'),
    ).toEqual([
      ...['3 dutiesConflict', '5 dutyAboveLevel', '6 notLevel', '8 rowsDisagree', '9 cellNeeded', '10 cellNeeded'],
      ...['11 formulaFailed', '12 rowTooShort', '13 cellWithoutColumn', '14 outOfRange'],
    ]);
  });

  it('stops at a thousand faults', () =>
    expect(faultsOf([], 'Role,Level', ...Array(1500).fill('A,Boss'))).toHaveLength(1000));
});

describe('a sheet of people', () => {
  const HEADER = 'Username,Name,Email,Level,Role,Valid from,Valid to';
  const ROLES = [
    ...[duty('Order'), duty('Pay'), editDuty(FIRST, { conflictsWith: [SECOND] })],
    ...[create('Buyer', { dutyIds: [FIRST] }), create('Payer', { dutyIds: [SECOND] })],
    ...[create('Chief', { requiredUserLevel: 500 }), commit(), deploy(1), create('Draft')],
  ];
  const LINES = [HEADER, 'ann,,,,Buyer,2020-01-01,2027-01-01', 'bo,Sample,,,,,', 'ANN,Example,a@b,,payer,2027-01-01,'];

  it('creates users, with ids that no client has, and assigns them', () =>
    given(...ROLES)
      .when(sheet(...LINES))
      .thenEvents(
        ['UserCreated', { subjectUserId: 1000000, private: { username: 'ann', name: 'Example', email: 'a@b' } }],
        ['AssignmentCreated', { userAssignmentId: 100000, roleId: FIRST, validFrom: NOW }],
        ['AssignmentCreated', { userAssignmentId: 100001, roleId: SECOND, validTo: null }],
        ['UserCreated', { subjectUserId: 1000002 }],
      ));

  it.each([NOW, '2026-06-01T00:00:00.000Z', '2030-01-01T00:00:00.000Z'])('changes nothing when repeated at %s', (now) =>
    given(...ROLES, sheet(...LINES))
      .when((catalog) => planOf(catalog, LINES, now).events)
      .thenEvents(),
  );

  it('keeps what a cell leaves empty, and judges a role by the new level', () =>
    given(...ROLES, sheet(...LINES))
      .when(sheet(HEADER, 'Ann,,,500,Chief,,'))
      .thenEvents(
        ['UserUpdated', { userLevel: 500, private: { username: 'ann', email: 'a@b' } }],
        'AssignmentCreated',
      ));

  it("reads a user's assignments and each role's conflicts once, however many rows the user has", () => {
    given(...ROLES, sheet(...LINES), (catalog) => {
      const asked = [];
      const { people, deployedConflicts } = catalog;
      const { openAssignmentsOf } = people;
      people.openAssignmentsOf = (userId, now) => (asked.push(userId), openAssignmentsOf.call(people, userId, now));
      catalog.deployedConflicts = (dutyIds) => (asked.push(dutyIds), deployedConflicts.call(catalog, dutyIds));

      const years = [2030, 2031, 2032, 2033].map((year) => `bo,,,,Buyer,${year}-01-01,${year}-02-01`);
      const { events } = planOf(catalog, [HEADER, ...years, LINES[1], LINES[3]]);
      expect(events).toHaveLength(4);
      expect(asked).toEqual([1000002, [FIRST], 1000000]);
      return events;
    });
  });

  it('writes nothing while it plans', () => {
    const { catalog } = given(...ROLES);
    const counters = structuredClone(catalog.counters);
    catalog.sql.run('PRAGMA query_only = ON');
    expect(planOf(catalog, LINES).events).not.toEqual([]);
    expect(catalog.counters).toEqual(counters);
  });

  it('tells of the rows that it skips', () => {
    given(...ROLES, sheet(...LINES), (catalog) => {
      expect(planOf(catalog, [HEADER, 'ann,,,,Buyer,2026-06-01,2027-01-01']).outcomes).toMatchObject([
        { result: 'heldLonger' },
      ]);
      const plan = planOf(catalog, [HEADER, 'ann,,,,Buyer,,2026-06-01', 'bo,,,,Buyer,,2025-01-01', LINES[1]]);
      expect(plan.outcomes.map(({ row, result }) => `${row} ${result}`)).toEqual(['2 heldLonger', '3 ended']);
      return plan.events;
    });
  });

  it('tells of every fault in its row, judging each row on those before it', () => {
    const lines = [
      'cy,C,,,Buyer,,2027-01-01',
      'cy,,,,Payer,,',
      'cy,,,,Buyer,,',
      'cy,,,,Chief,,',
      'cy,,,,Draft,,',
      'di,,,,,,',
    ];
    const more = [
      'ed,E,no,,,,',
      'fi,F,,,Buyer,2028-01-01,2027-01-01',
      'gu,G,,,,,2027-01-01',
      'ann,,,,Buyer,,',
      'ｂｏ,,,,,,',
    ];
    expect(faultsOf([...ROLES, sheet(...LINES)], HEADER, ...lines, ...more)).toEqual([
      ...[
        '3 rowWouldViolate',
        '4 rowsOverlap',
        '5 userBelowLevel',
        '6 roleUnknown',
        '7 newUserNeedsName',
        '8 notEmail',
      ],
      ...['9 datesReversed', '10 cellNeeded', '11 assignmentOverlaps', '12 usernameLooksAlike'],
    ]);
  });
});
