import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { AddressInfo } from 'node:net';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { LogError } from '#event-log';
import { Relay } from '#relay';
import { badSetting, withTimeout } from '#runtime';
import { ApiModule } from './api.module.js';
import { createAdapter } from './http/adapter.js';
import { originOf } from './http/exchange.js';
import { Failures } from './http/failures.js';
import { Logins } from './login/logins.js';
import { Metrics } from './monitoring/metrics.js';
import { serveOpenApi } from './openapi/document.js';
import { Shutdown, type Services } from './services.js';
import type { Settings } from './settings/settings.js';
import { Store } from './store.js';

/** Longer than any write may wait. */
const DRAIN_MS = 15_000;

export interface Server {
  url: string;
  /** Lets the requests under way finish, then closes everything. */
  stop(): Promise<void>;
}

export async function serve(settings: Settings, logger: Logger): Promise<Server> {
  const store = await Store.open(settings);
  const logins = new Logins(settings);
  const relay = settings.kafka && new Relay(store.log, settings.companies, settings.kafka, logger);
  const metrics = new Metrics(store, relay);
  const services: Services = { settings, logger, store, logins, relay, metrics, shutdown: new Shutdown() };

  const app = await createApp(services);
  await app.listen(settings.port, settings.host).catch((error: NodeJS.ErrnoException) => {
    const setting = error.code === 'EADDRINUSE' || error.code === 'EACCES' ? 'PORT' : 'HOST';
    throw badSetting(setting, `cannot be listened on: ${error.message}`);
  });
  follow(store, logger);
  relay?.start();

  const { address, port } = app.getHttpServer().address() as AddressInfo;
  const isEveryAddress = address === '0.0.0.0' || address === '::';
  return { url: originOf(isEveryAddress ? '127.0.0.1' : address, port), stop: () => stop(app, services) };
}

async function createApp(services: Services): Promise<NestFastifyApplication> {
  const failures = new Failures(services);
  const adapter = createAdapter(services, failures);
  const options = { logger: false, bodyParser: false, abortOnError: false } as const;
  const app = await NestFactory.create<NestFastifyApplication>(ApiModule.with(services), adapter, options);
  app.useGlobalFilters(failures);
  serveOpenApi(app);
  return app;
}

function follow(store: Store, logger: Logger): void {
  for (const { company, follower } of store.companyStores.values()) {
    follower.on('failing', (err) => {
      const why = err instanceof LogError ? ApiError.from(err).message : err.message;
      logger.error({ company, err }, `The read model cannot follow the log. ${why}`);
    });
    follower.on('recovered', () => logger.info({ company }, 'The read model follows the log again'));
    follower.on('startedOver', (checkpoint) => {
      logger.warn({ company, checkpoint }, 'The read model was ahead of the log or from another, and is being rebuilt');
    });
    follower.start();
  }
}

async function stop(app: NestFastifyApplication, { shutdown, relay, store }: Services): Promise<void> {
  shutdown.abort();
  const http = app.getHttpServer();
  const sweep = setInterval(() => http.closeIdleConnections(), 100);
  await withTimeout(app.close(), DRAIN_MS).catch(() => http.closeAllConnections());
  clearInterval(sweep);

  await relay?.stop();
  await store.close();
}
