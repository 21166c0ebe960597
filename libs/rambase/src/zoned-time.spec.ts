import { zonedTime } from './zoned-time.js';

it.each([
  ['2027-01-15', 'UTC', 'start', '2027-01-15T00:00:00.000Z'],
  ['2027-01-15', 'UTC', 'end', '2027-01-16T00:00:00.000Z'],
  // Days of 23 and of 25 hours.
  ['2027-03-28', 'Europe/Oslo', 'start', '2027-03-27T23:00:00.000Z'],
  ['2027-03-28', 'Europe/Oslo', 'end', '2027-03-28T22:00:00.000Z'],
  ['2027-10-31', 'Europe/Oslo', 'start', '2027-10-30T22:00:00.000Z'],
  ['2027-10-31', 'Europe/Oslo', 'end', '2027-10-31T23:00:00.000Z'],
  // That day began at 01:00.
  ['2024-09-08', 'America/Santiago', 'start', '2024-09-08T04:00:00.000Z'],
  ['2027-07-01 12:30', 'Europe/Oslo', 'end', '2027-07-01T10:30:00.000Z'],
  ['2027-07-01T00:00:00', 'Europe/Oslo', 'end', '2027-06-30T22:00:00.000Z'],
  ['2027-10-31T02:30+01:00', 'Europe/Oslo', 'end', '2027-10-31T01:30:00.000Z'],
  ['2027-07-01T12:00:00.1239999Z', 'Asia/Tokyo', 'end', '2027-07-01T12:00:00.123Z'],
  ['9999-12-31', 'America/New_York', 'end', '9999-12-31T23:59:59.999Z'],
] as const)("reads %s in %s as a period's %s", (text, zone, ofDate, instant) => {
  expect(zonedTime('validTo', text, zone, ofDate)).toBe(instant);
});

it.each([
  ['2027-03-28T02:30', 'timeUnclear'],
  ['2027-10-31T02:30', 'timeUnclear'],
  ['2027-02-30', 'parameterTime'],
  ['01/02/2027', 'parameterTime'],
])('refuses %s', (text, code) => {
  expect(() => zonedTime('validTo', text, 'Europe/Oslo')).toThrow(expect.objectContaining({ code }));
});
