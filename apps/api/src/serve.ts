import type { DynamicModule, Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import { Relay } from '#relay';
import { badSetting, withTimeout } from '#runtime';
import { ApiModule } from './api.module.js';
import { CoreModule, Shutdown } from './core.module.js';
import { createAdapter } from './http/adapter.js';
import { Failures } from './http/failures.js';
import { originOf } from './http/request-context.js';
import { logFollowers } from './monitoring/follower-log.js';
import { serveOpenApi } from './openapi/document.js';
import { RequestHooks } from './request-hooks.js';
import type { Settings } from './settings/settings.js';
import { Store } from './store.js';

/** Longer than any write may wait. */
const DRAIN_MS = 15_000;

class RootModule {}

export interface Server {
  url: string;
  /** Lets the requests under way finish, then closes everything. */
  stop(): Promise<void>;
}

/** `modules` are served beside the API. One of them may provide its `Pages`. */
export async function serve(settings: Settings, logger: Logger, modules: Type[] = []): Promise<Server> {
  const store = await Store.open(settings);
  const app = await createApp({
    module: RootModule,
    imports: [CoreModule.with(settings, logger, store), ApiModule, ...modules],
  });
  await app.listen(settings.port, settings.host).catch((error: NodeJS.ErrnoException) => {
    const setting = error.code === 'EADDRINUSE' || error.code === 'EACCES' ? 'PORT' : 'HOST';
    throw badSetting(setting, `cannot be listened on: ${error.message}`);
  });
  logFollowers(store, logger);
  for (const { follower } of store.companyStores.values()) follower.start();
  app.get<Relay | undefined>(Relay)?.start();

  const { address, port } = app.getHttpServer().address() as AddressInfo;
  const isEveryAddress = address === '0.0.0.0' || address === '::';
  return { url: originOf(isEveryAddress ? '127.0.0.1' : address, port), stop: () => stop(app) };
}

async function createApp(root: DynamicModule): Promise<NestFastifyApplication> {
  const adapter = createAdapter(() => app.get(Failures));
  const options = { logger: false, bodyParser: false, abortOnError: false } as const;
  const app: NestFastifyApplication = await NestFactory.create(root, adapter, options);
  app.get(RequestHooks).addTo(adapter.getInstance());
  app.useGlobalFilters(app.get(Failures));
  serveOpenApi(app);
  return app;
}

async function stop(app: NestFastifyApplication): Promise<void> {
  app.get(Shutdown).abort();
  const http = app.getHttpServer();
  const sweep = setInterval(() => http.closeIdleConnections(), 100);
  await withTimeout(app.close(), DRAIN_MS).catch(() => http.closeAllConnections());
  clearInterval(sweep);

  await app.get<Relay | undefined>(Relay)?.stop();
  await app.get(Store).close();
}
