import type { Logger } from 'pino';
import type { Relay } from '#relay';
import type { Logins } from './login/logins.js';
import type { Metrics } from './monitoring/metrics.js';
import type { Settings } from './settings/settings.js';
import type { Store } from './store.js';

export class Shutdown extends AbortController {
  get hasBegun(): boolean {
    return this.signal.aborted;
  }
}

/** The long-lived parts of one instance. A class, so that Nest can inject it. */
export abstract class Services {
  abstract readonly settings: Settings;
  abstract readonly logger: Logger;
  abstract readonly store: Store;
  abstract readonly logins: Logins;
  abstract readonly relay: Relay | undefined;
  abstract readonly metrics: Metrics;
  abstract readonly shutdown: Shutdown;
}
