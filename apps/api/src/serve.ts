import type { AddressInfo } from 'node:net';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { Logger } from 'pino';
import { Relay } from '#relay';
import { badSetting, withTimeout } from '#runtime';
import { createApp } from './app.js';
import { Background } from './background/background.js';
import { HandOver } from './background/hand-over.js';
import { Shutdown } from './core.module.js';
import { Freshness } from './decisions/freshness.js';
import { Failures, originOf } from './http/index.js';
import { Issuers } from './login/sign-on/issuers.js';
import { logFollowers } from './monitoring/follower-log.js';
import { serveOpenApi } from './openapi/document.js';
import { keepApprovalRequired } from './repository/approval-requirement.js';
import { withSecrets, type Settings } from './settings/index.js';
import { Store } from './store.js';

/** Longer than a write may wait for the log, unless it is a large one or queues behind one. */
const DRAIN_MS = 15_000;

export interface Server {
  url: string;
  /** Lets the requests under way finish, then closes everything. */
  stop(): Promise<void>;
}

export async function serve(given: Settings, logger: Logger, moduleUrls: string[] = []): Promise<Server> {
  const store = await Store.open(given);
  const settings = withSecrets(given);
  const app = await createApp({ settings, moduleUrls }, logger, store);
  serveOpenApi(app);

  const background = new Background({ settings: { ...settings, kafka: undefined }, moduleUrls }, store, logger);
  const handOver = new HandOver(background, app.get(Failures));
  handOver.addTo(app.getHttpAdapter().getInstance());
  app.useGlobalFilters(handOver);

  await app.listen(settings.port, settings.host).catch((error: NodeJS.ErrnoException) => {
    const setting = error.code === 'EADDRINUSE' || error.code === 'EACCES' ? 'PORT' : 'HOST';
    throw badSetting(
      setting,
      `cannot be listened on: ${error.message}. Set the environment variable ${setting} to another`,
    );
  });
  logFollowers(store, logger);
  for (const { follower } of store.companyStores.values()) follower.start();
  for (const company of settings.approvalCompanies) {
    void keepApprovalRequired(store.companyStores.get(company)!, logger, app.get(Shutdown).signal);
  }
  app.get(Freshness).start();
  app.get(Issuers).start();
  app.get<Relay | undefined>(Relay)?.start();

  const { address, port } = app.getHttpServer().address() as AddressInfo;
  const isEveryAddress = address === '0.0.0.0' || address === '::';
  return { url: originOf(isEveryAddress ? '127.0.0.1' : address, port), stop: () => stop(app, background) };
}

async function stop(app: NestFastifyApplication, background: Background): Promise<void> {
  app.get(Shutdown).abort();
  for (const { writer } of app.get(Store).companyStores.values()) writer.stopYielding();
  const http = app.getHttpServer();
  const sweep = setInterval(() => http.closeIdleConnections(), 100);
  await withTimeout(app.close(), DRAIN_MS).catch(() => http.closeAllConnections());
  clearInterval(sweep);

  await Promise.all([background.stop(), app.get<Relay | undefined>(Relay)?.stop()]);
  await app.get(Store).close();
}
