import type { CloudEvent } from '#catalog';
import type { RecordedEvent } from '#event-log';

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
