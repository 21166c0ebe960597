/** `null` is a value that was sent; only `undefined` leaves a field as it is. */
export function withSentFields<Sent extends object>(current: object, sent: Sent): Sent {
  return { ...current, ...Object.fromEntries(Object.entries(sent).filter(([, value]) => value !== undefined)) } as Sent;
}

export function changesNothing<Fields extends object>(current: NoInfer<Fields>, fields: Fields): boolean {
  return (Object.keys(fields) as (keyof Fields)[]).every((field) => fields[field] === current[field]);
}
