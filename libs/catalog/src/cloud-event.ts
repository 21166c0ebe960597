import type { EventData, EventType } from './events.js';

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
