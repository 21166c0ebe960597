import type { Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { Logger } from 'pino';
import { ApiModule } from './api.module.js';
import { CoreModule } from './core.module.js';
import { createAdapter, Failures } from './http/index.js';
import { RequestHooks } from './request-hooks.js';
import type { ServiceSettings } from './settings/index.js';
import type { Store } from './store.js';

/** All that a thread needs to put the same service together. */
export interface Assembly {
  settings: ServiceSettings;
  /** Files whose default export is a Nest module, to serve beside the API. One of them may provide its `Pages`. */
  moduleUrls: string[];
}

class RootModule {}

export async function createApp(
  { settings, moduleUrls }: Assembly,
  logger: Logger,
  store: Store,
): Promise<NestFastifyApplication> {
  const modules = await Promise.all(moduleUrls.map(async (url) => ((await import(url)) as { default: Type }).default));
  const root = { module: RootModule, imports: [CoreModule.with(settings, logger, store), ApiModule, ...modules] };
  const adapter = createAdapter(settings.trustedProxies, () => app.get(Failures));
  const options = { logger: false, bodyParser: false, abortOnError: false } as const;
  const app: NestFastifyApplication = await NestFactory.create(root, adapter, options);
  app.get(RequestHooks).addTo(adapter.getInstance());
  app.useGlobalFilters(app.get(Failures));
  return app;
}
