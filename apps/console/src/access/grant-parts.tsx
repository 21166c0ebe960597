import type { JSX } from 'preact';
import { ApiError, type Grant } from '#contract';
import { dutyPath } from '../definitions/paths.js';
import { QueryField } from '../parts/filters.js';
import type { Column } from '../parts/lists.js';
import { Edge } from '../parts/times.js';
import type { Visit } from '../visit.js';
import { rolePath } from './paths.js';

/** The `asOf` that the fields ask for. A day without a time is judged at its end, when all of its changes are made. */
export function chosenMoment(visit: Visit): string | undefined {
  const [day, time] = [visit.parameter('day'), visit.parameter('time')];
  if (time && !day) throw new ApiError('required', ['day']);
  return day && `${day}T${time ?? '23:59:59.999'}`;
}

export function momentInWords(visit: Visit): string {
  const [day, time] = [visit.parameter('day'), visit.parameter('time')];
  return !day ? 'now' : time ? `on ${day} at ${time}` : `at the end of ${day}`;
}

export function MomentFields(): JSX.Element {
  return (
    <>
      <QueryField name="day" label="On the day" type="date" />
      <QueryField name="time" label="At the time" type="time" />
    </>
  );
}

export const grantColumns = (visit: Visit): Column<Grant>[] => [
  {
    label: 'Permission',
    sortBy: 'Permission',
    cell: ({ permission }) => (permission ? <code>{permission}</code> : <span class="quiet">None in this duty</span>),
  },
  { label: 'Through the duty', cell: ({ duty }) => <a href={visit.href(dutyPath(duty.dutyId))}>{duty.name}</a> },
  { label: 'Of the role', cell: ({ role }) => <a href={visit.href(rolePath(role.roleId))}>{role.name}</a> },
  { label: 'Until', sortBy: 'ValidTo', cell: ({ validTo }) => <Edge time={validTo} of="end" /> },
];
