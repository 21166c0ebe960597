import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { LogError } from '#event-log';
import type { Store } from '../store.js';

export function logFollowers(store: Store, logger: Logger): void {
  store.log.denials?.on('denied', (chore, err) => {
    logger.error({ err }, `Rolebook cannot ${chore}. ${ApiError.from(err).outsideHttp}`);
  });
  for (const { company, follower } of store.companyStores.values()) {
    follower.on('failing', (err) => {
      const why = err instanceof LogError ? ApiError.from(err).message : err.message;
      logger.error({ company, err }, `The read model cannot follow the log. ${why}`);
    });
    follower.on('recovered', () => logger.info({ company }, 'The read model follows the log again'));
    follower.on('startedOver', (checkpoint, lost) => {
      logger.error(
        { company, checkpoint, lost },
        `The log has lost events of ${company} in a restore: at least positions ${lost.from} to ${lost.to} are gone. ` +
          'The read model is being rebuilt without them. Make those changes again, since one may have revoked access',
      );
    });
  }
}
