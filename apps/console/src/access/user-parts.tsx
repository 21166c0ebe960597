import type { JSX } from 'preact';
import { UserStatus } from '#catalog';
import { descriptionOf, DOMAINS, type UserDetails } from '#contract';
import { Named } from '../parts/links.js';
import type { Column } from '../parts/lists.js';
import { userPath } from '../parts/site-map.js';

export const fullNameOf = ({ firstName, name }: UserDetails): string => [firstName, name].filter(Boolean).join(' ');

const STYLES: Record<number, string> = { [UserStatus.Active]: 'good', [UserStatus.OnLeave]: 'warning' };

export function UserBadge({ user: { status } }: { user: UserDetails }): JSX.Element {
  return (
    <span class={`badge sentence ${STYLES[status] ?? ''}`}>{descriptionOf(DOMAINS.User.Status, status, 'eng')}</span>
  );
}

export const USER_COLUMN: Column<{ user: { userId: number; username: string } }> = {
  label: 'User',
  sortBy: 'Username',
  cell: ({ user }) => <Named to={userPath(user.userId)} name={user.username} />,
};
