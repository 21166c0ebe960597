import type { EventData, EventType } from '#catalog';
import type { RecordedEvent } from '#event-log';

/** An event as Kafka and the HTTP feed carry it: CloudEvents 1.0, structured mode. */
export type CloudEvent<Type extends EventType = EventType> = {
  [T in Type]: {
    specversion: '1.0';
    id: string;
    type: T;
    /** `/rolebook/` and the company. */
    source: string;
    subject: string;
    time: string;
    /** Counts the company's events from 1 without gaps. Padded, so that it sorts as text too. */
    sequence: string;
    /** The sequence of the last event of the same command. */
    changeend: string;
    logid: string;
    datacontenttype: 'application/json';
    data: EventData[T] & { userId: number };
  };
}[Type];

const padded = (sequence: number): string => String(sequence).padStart(20, '0');

export function toCloudEvent(company: string, event: RecordedEvent): CloudEvent {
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
    data: { ...event.data, userId: event.userId },
  } as CloudEvent;
}

function subjectOf({ type, data }: RecordedEvent): string {
  if (type === 'BundleImported') return 'repository/imports';
  if ('roleTemplateId' in data) return `role-templates/${data.roleTemplateId}`;
  if ('dutyId' in data) return `duties/${data.dutyId}`;
  if ('moduleId' in data) return `modules/${data.moduleId}`;
  return `repository/commits/${data.commitId}`;
}
