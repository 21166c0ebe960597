import { z } from 'zod';
import type { Author, EventData, EventType, PlacedEvent } from '#catalog';

export const CLOUD_EVENT = z
  .object({
    specversion: z.literal('1.0'),
    id: z.string(),
    type: z.string(),
    /** `/rolebook/` and the company. */
    source: z.string(),
    subject: z.string(),
    time: z.iso.datetime(),
    /** Counts the company's events from 1 without gaps. Padded, so that it sorts as text too. */
    sequence: z.string(),
    /** The sequence of the last event of the same command. */
    changeend: z.string(),
    logid: z.string(),
    datacontenttype: z.literal('application/json'),
    data: z.looseObject({}).describe('See docs/asyncapi.yaml'),
  })
  .meta({ id: 'CloudEvent' });

/** An event as Kafka and the HTTP feed carry it: CloudEvents 1.0, structured mode. */
export type CloudEvent<Type extends EventType = EventType> = {
  [T in Type]: Omit<z.infer<typeof CLOUD_EVENT>, 'type' | 'data'> & {
    type: T;
    data: Omit<EventData[T], 'private' | 'answerId'> & { userId: number };
  };
}[Type];

const padded = (sequence: number): string => String(sequence).padStart(20, '0');

export function toCloudEvent(company: string, event: PlacedEvent): CloudEvent {
  return {
    specversion: '1.0',
    id: event.id,
    type: event.type,
    source: `/rolebook/${company}`,
    subject: subjectOf(event),
    time: event.time,
    sequence: padded(event.sequence),
    changeend: padded(event.changeEnd),
    logid: event.logId,
    datacontenttype: 'application/json',
    data: { ...(event.type !== 'RequestChangedNothing' && withoutPeople(event.data)), userId: event.userId },
  } as CloudEvent;
}

/** Kafka and the feed know people by id alone. */
function withoutPeople(data: PlacedEvent['data']): object {
  if ('private' in data) {
    const { private: _, ...published } = data;
    return published;
  }
  if (!('authors' in data || 'earlierAuthors' in data)) return data;
  const { authors, earlierAuthors } = data;
  const nameless = (some: Author[]): Author[] => some.map(({ name, ...author }) => author);
  return {
    ...data,
    ...(authors && { authors: nameless(authors) }),
    ...(earlierAuthors && { earlierAuthors: nameless(earlierAuthors) }),
  };
}

function subjectOf({ type, data }: PlacedEvent): string {
  if (type === 'BundleImported') return 'repository/imports';
  if (type === 'ApprovalRequired' || type === 'ApprovalLifted') return 'company';
  if (type === 'RequestChangedNothing') return 'requests';
  if (type === 'LogRestored') return 'log';
  if ('userAssignmentId' in data) return `roles/${data.roleId}/user-assignments/${data.userAssignmentId}`;
  if ('subjectUserId' in data) return `users/${data.subjectUserId}`;
  if ('roleTemplateId' in data) return `role-templates/${data.roleTemplateId}`;
  if ('dutyId' in data) return `duties/${data.dutyId}`;
  if ('moduleId' in data) return `modules/${data.moduleId}`;
  return `repository/commits/${data.commitId}`;
}
