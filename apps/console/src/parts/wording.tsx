import type { JSX } from 'preact';
import { memoized, type ObjectType } from '#catalog';
import { descriptionOf, DOMAINS, type ObjectChange } from '#contract';
import { useVisit } from '../http/index.js';

export const NOUNS: Record<ObjectType, string> = { roleTemplate: 'template', duty: 'duty', module: 'module' };

export const authorNames = (authors: ObjectChange['authors']): string =>
  authors.map(({ userId, name }) => name ?? `User ${userId}`).join(', ');

export const levelName = (level: number): string =>
  `${descriptionOf(DOMAINS.Duty.RequiredUserLevel, level, 'eng')} (${level})`;

export const typeName = (type: number): string => descriptionOf(DOMAINS.RoleTemplate.Type, type, 'eng');

/** Enough of a list to recognise it by. */
export function someNames(named: { name: string }[]): string {
  const shown = named
    .slice(0, 3)
    .map(({ name }) => name)
    .join(', ');
  return named.length > 3 ? `${shown} and ${named.length - 3} more` : shown;
}

export function Byline({ author, time }: { author: ObjectChange['authors'][number]; time: string }): JSX.Element {
  return (
    <>
      {authorNames([author])}, <Time time={time} />
    </>
  );
}

const formatIn = memoized(
  (timeZone: string) => new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' }),
);

/** Such as `2026-12-24 15:00:00`, which is how Swedish writes it. */
function onTheWall(time: number, timeZone: string): string {
  return formatIn(timeZone).format(time);
}

/** An assignment ends at an instant. People think of its last day. */
export const lastDayOf = (validTo: string, timeZone: string): string =>
  onTheWall(Date.parse(validTo) - 1, timeZone).slice(0, -9);

/** In the service's zone: without a script, a page cannot know the reader's. */
export function Time({ time }: { time: string }): JSX.Element {
  const { timeZone } = useVisit();
  return <time dateTime={time}>{onTheWall(Date.parse(time), timeZone).slice(0, -3)}</time>;
}

/** Where a period begins or ends. At midnight that is a whole day: its first, or its last. */
export function Edge({ time, of }: { time: string | null; of: 'start' | 'end' }): JSX.Element {
  const { timeZone } = useVisit();
  if (time === null) return <span class="quiet">No end</span>;

  const [day, clock] = onTheWall(Date.parse(time), timeZone).split(' ');
  if (clock !== '00:00:00') return <Time time={time} />;
  return <time dateTime={time}>{of === 'end' ? lastDayOf(time, timeZone) : day}</time>;
}

export function RestoredTo({ time }: { time: string | null }): JSX.Element {
  if (time === null) return <>to an empty company</>;
  return (
    <>
      to its state of <Time time={time} />
    </>
  );
}
