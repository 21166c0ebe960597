import { z } from 'zod';
import { asObjectEvent } from '#catalog';
import type { AssignmentId, Author, EventData, EventType, ObjectEventType, ObjectType, PlacedEvent } from '#catalog';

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

const COLLECTIONS: Record<ObjectType, string> = { roleTemplate: 'role-templates', duty: 'duties', module: 'modules' };

const ofUser = ({ subjectUserId }: { subjectUserId: number }): string => `users/${subjectUserId}`;
const ofCommit = ({ commitId }: { commitId: number }): string => `repository/commits/${commitId}`;
const ofAssignment = ({ roleId, userAssignmentId }: AssignmentId): string =>
  `roles/${roleId}/user-assignments/${userAssignmentId}`;

/** The subject of each type of event that is not about a template, a duty or a module. */
const SUBJECTS: { [Type in Exclude<EventType, ObjectEventType>]: (data: EventData[Type]) => string } = {
  UserCreated: ofUser,
  UserUpdated: ofUser,
  UserStatusChanged: ofUser,
  AssignmentCreated: ofAssignment,
  AssignmentUpdated: ofAssignment,
  AssignmentEnded: ofAssignment,
  CommitRecorded: ofCommit,
  CommitApproved: ofCommit,
  DeploymentRecorded: ofCommit,
  LineageRecorded: ofCommit,
  TombstoneRecorded: ofCommit,
  BundleImported: () => 'repository/imports',
  ApprovalRequired: () => 'company',
  ApprovalLifted: () => 'company',
  LogRestored: () => 'log',
  ForeignEventSkipped: () => 'log',
  RequestChangedNothing: () => 'requests',
};

function subjectOf(event: PlacedEvent): string {
  const object = asObjectEvent(event);
  if (object) return `${COLLECTIONS[object.type]}/${object.id}`;
  return SUBJECTS[event.type as keyof typeof SUBJECTS](event.data as never);
}
