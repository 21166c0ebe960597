/** What tells a topic from a later one of the same name. Retention changes none of it. */
export interface TopicMark {
  /** Brokers before Kafka 2.8 give none. */
  id?: string;
  /** The offset that each partition has reached. */
  ends: number[];
}

/** Whether the topic is another one now, or has lost its newest messages. */
export function hasLostMessages(then: TopicMark, now: TopicMark): boolean {
  if (then.id && now.id && then.id !== now.id) return true;
  return then.ends.some((end, partition) => end > (now.ends[partition] ?? 0));
}
