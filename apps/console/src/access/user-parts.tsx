import type { JSX } from 'preact';
import { UserStatus } from '#catalog';
import { descriptionOf, DOMAINS, type UserDetails } from '#contract';

export const fullNameOf = ({ firstName, name }: UserDetails): string => [firstName, name].filter(Boolean).join(' ');

const STYLES: Record<number, string> = { [UserStatus.Active]: 'good', [UserStatus.OnLeave]: 'warning' };

export function UserBadge({ user: { status } }: { user: UserDetails }): JSX.Element {
  return (
    <span class={`badge sentence ${STYLES[status] ?? ''}`}>{descriptionOf(DOMAINS.User.Status, status, 'eng')}</span>
  );
}
