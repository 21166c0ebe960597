/** Every variable that the service or a command reads. One shell often serves both, so each accepts the other's. */
export const VARIABLES = [
  'HOST',
  'PORT',
  'ROLEBOOK_ADMIN_SECRET',
  'ROLEBOOK_APPROVAL_COMPANIES',
  'ROLEBOOK_CLIENTS_FILE',
  'ROLEBOOK_CLIENT_ID',
  'ROLEBOOK_CLIENT_SECRET',
  'ROLEBOOK_COMPANIES',
  'ROLEBOOK_DATA_DIR',
  'ROLEBOOK_EVENTSTORE_URL',
  'ROLEBOOK_KAFKA_BROKERS',
  'ROLEBOOK_KAFKA_SASL_MECHANISM',
  'ROLEBOOK_KAFKA_SASL_PASSWORD',
  'ROLEBOOK_KAFKA_SASL_USERNAME',
  'ROLEBOOK_KAFKA_TLS',
  'ROLEBOOK_KAFKA_TLS_CA_FILE',
  'ROLEBOOK_KAFKA_TLS_CERT_FILE',
  'ROLEBOOK_KAFKA_TLS_KEY_FILE',
  'ROLEBOOK_KAFKA_TOPIC',
  'ROLEBOOK_LOG_LEVEL',
  'ROLEBOOK_MAX_STALE_SECONDS',
  'ROLEBOOK_OIDC_AUTH_METHOD',
  'ROLEBOOK_OIDC_CLIENT_ID',
  'ROLEBOOK_OIDC_CLIENT_SECRET',
  'ROLEBOOK_OIDC_ISSUER',
  'ROLEBOOK_OIDC_PARAMETERS',
  'ROLEBOOK_OIDC_SCOPE',
  'ROLEBOOK_PUBLIC_URL',
  'ROLEBOOK_STREAM_PREFIX',
  'ROLEBOOK_TIME_ZONE',
  'ROLEBOOK_TOKEN',
  'ROLEBOOK_TOKEN_SECONDS',
  'ROLEBOOK_TOKEN_SECRET',
  'ROLEBOOK_TO_CLIENT_ID',
  'ROLEBOOK_TO_CLIENT_SECRET',
  'ROLEBOOK_TO_TOKEN',
  'ROLEBOOK_TRUSTED_PROXIES',
  'ROLEBOOK_URL',
] as const;

export type Variable = (typeof VARIABLES)[number];

/** Kubernetes sets such variables for each Service, and one is likely to be named rolebook. */
const SERVICE_LINK = /^\w+_(SERVICE_(HOST=|PORT[_=])|PORT_\d+_(TCP|UDP|SCTP)[_=]|PORT=(tcp|udp|sctp):)/;

/** A mistyped name would leave the default in force, such as another data folder or no approvals. */
export function assertKnownVariables(variables: NodeJS.ProcessEnv): void {
  // By value too, since Windows finds a variable in any letter case.
  const isRead = (name: string): boolean =>
    VARIABLES.some((known) => known === name.toUpperCase() && variables[known] === variables[name]);
  const faults = Object.entries(variables)
    .filter(([name, value]) => /^rolebook_/i.test(name) && value?.trim() && !isRead(name))
    .filter(([name, value]) => !SERVICE_LINK.test(`${name}=${value}`))
    .flatMap(([name]) => {
      const meant = resembledBy(name.toUpperCase());
      return meant ? `${name} is not a setting. The closest is ${meant}.` : [];
    });
  if (faults.length > 0) throw new Error(`${faults.join(' ')} Rename or unset it.`);
}

/** By the letter pairs that two names share. One that is like none, such as ROLEBOOK_VERSION, is the user's own. */
function resembledBy(name: string): Variable | undefined {
  const pairsOf = (text: string): Set<string> =>
    new Set([...text.replace('ROLEBOOK_', '').matchAll(/(?=(..))/g)].map(([, pair]) => pair!));
  const own = pairsOf(name);
  const likeness = (known: string): number => {
    const pairs = [...pairsOf(known)];
    return (2 * pairs.filter((pair) => own.has(pair)).length) / (pairs.length + own.size);
  };
  const closest = VARIABLES.reduce((best, known) => (likeness(known) > likeness(best) ? known : best));
  if (likeness(closest) >= 0.6) return closest;
  // Or it is one cut short, such as ROLEBOOK_APPROVALS.
  return VARIABLES.find((known) => known.startsWith(`${name.replace(/S$/, '')}_`));
}
