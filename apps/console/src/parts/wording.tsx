import type { JSX } from 'preact';
import type { ObjectType } from '#catalog';
import { descriptionOf, DOMAINS, type ObjectChange } from '#contract';
import { Time } from './times.js';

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
