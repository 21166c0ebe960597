export type ViolationKind =
  | 'acknowledged write lost'
  | 'write applied twice'
  | 'refused write present'
  | 'write misapplied'
  | 'repeat answered differently'
  | 'change nobody asked for'
  | 'name given twice'
  | 'reference to nothing'
  | 'duty above its template'
  | 'id given twice'
  | 'gap in the log'
  | 'change not whole'
  | 'log id changed'
  | 'stale read'
  | 'wrong read'
  | 'stale check'
  | 'wrong decision'
  | 'allowed after revocation'
  | 'read model differs from the log'
  | 'read models differ'
  | 'event missing from Kafka'
  | 'first delivery out of order'
  | 'message not in the log'
  | 'feed differs from the log'
  | 'private data published'
  | 'server error'
  | 'crash'
  | 'too little happened';

export type Violation = [kind: ViolationKind, detail: string];

export type Violations = Generator<Violation>;
