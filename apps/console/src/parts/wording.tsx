import type { JSX } from 'preact';
import type { ObjectType } from '#catalog';
import { descriptionOf, DOMAINS, type ObjectChange } from '#contract';
import { useVisit } from '../visit.js';

export const NOUNS: Record<ObjectType, string> = { roleTemplate: 'template', duty: 'duty', module: 'module' };

export const authorNames = (authors: ObjectChange['authors']): string =>
  authors.map(({ userId, name }) => name ?? `User ${userId}`).join(', ');

export const levelName = (level: number): string =>
  `${descriptionOf(DOMAINS.Duty.RequiredUserLevel, level, 'eng')} (${level})`;

export const typeName = (type: number): string => descriptionOf(DOMAINS.RoleTemplate.Type, type, 'eng');

/** In UTC: without a script, a page cannot know the reader's time zone. */
export function Time({ time }: { time: string }): JSX.Element {
  return <time dateTime={time}>{time.slice(0, 16).replace('T', ' ')} UTC</time>;
}

export function Byline({ userId, time }: { userId: number; time: string }): JSX.Element {
  return (
    <>
      {useVisit().userName(userId)}, <Time time={time} />
    </>
  );
}
