import { Module, type DynamicModule } from '@nestjs/common';
import type { Logger } from 'pino';
import type { ServiceSettings } from './settings/index.js';
import { Store } from './store.js';

export const SETTINGS = Symbol('Settings');
export const LOGGER = Symbol('Logger');

export class Shutdown extends AbortController {
  get hasBegun(): boolean {
    return this.signal.aborted;
  }
}

/** What any feature may have injected. */
@Module({})
export class CoreModule {
  static with(settings: ServiceSettings, logger: Logger, store: Store): DynamicModule {
    const providers = [
      { provide: SETTINGS, useValue: settings },
      { provide: LOGGER, useValue: logger },
      { provide: Store, useValue: store },
      Shutdown,
    ];
    return { module: CoreModule, global: true, providers, exports: providers };
  }
}
