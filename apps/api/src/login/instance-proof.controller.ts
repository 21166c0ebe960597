import { randomUUID } from 'node:crypto';
import { Controller, Get, Inject } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { Logger } from 'pino';
import { ApiError } from '#contract';
import { CHALLENGE_HEADER, INSTANCE_KEY_FILE, INSTANCE_PROOF_PATH, instanceProof, PROOF_HEADER } from '#runtime';
import { LOGGER, SETTINGS } from '../core.module.js';
import { Answer, CurrentContext, Operation, type RequestContext } from '../http/index.js';
import { keptSecret, type Settings } from '../settings/index.js';

/** For the command line beside the data folder, which asks this before it sends anything else. */
@ApiExcludeController()
@Controller()
export class InstanceProofController {
  /** Not the admin's secret: anyone may ask for a proof, and could then try guesses at that in private. */
  private readonly key: string;

  constructor(@Inject(SETTINGS) { dataDir }: Settings, @Inject(LOGGER) logger: Logger) {
    try {
      this.key = keptSecret(dataDir, INSTANCE_KEY_FILE);
    } catch (err) {
      // A full disk must not stop the start.
      logger.warn({ err }, 'Commands beside the data folder will need ROLEBOOK_URL and ROLEBOOK_CLIENT_SECRET');
      this.key = randomUUID();
    }
  }

  @Get(INSTANCE_PROOF_PATH)
  @Operation({ summary: 'Prove that this instance serves a data folder', isOpen: true })
  prove(@CurrentContext() context: RequestContext): Answer {
    const challenge = context.header(CHALLENGE_HEADER);
    if (!challenge) throw new ApiError('required', [CHALLENGE_HEADER]);
    return new Answer(200, {}, { [PROOF_HEADER]: instanceProof(this.key, challenge, context.request.socket) }, true);
  }
}
