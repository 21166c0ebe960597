import { Transform, type Readable } from 'node:stream';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError } from '#contract';
import { MAX_LIGHT_BODY_BYTES } from './operation.js';

/** Limits the bytes of the bodies that are arriving or waiting for their answer. */
export class BodyBudget {
  // Apart, so that strangers take no room from those who have logged in.
  private readonly ofClients = { free: 128 * 2 ** 20 };
  private readonly ofStrangers = { free: 8 * 2 ** 20 };
  private readonly held = new WeakMap<FastifyRequest, number>();

  addTo(fastify: FastifyInstance): void {
    fastify.addHook('preParsing', (request, _reply, payload, done) => {
      // None of these is ever read.
      if (['GET', 'HEAD'].includes(request.method) || request.raw.destroyed) return done();
      if (request.headers['transfer-encoding']) return done(null, this.counted(request, payload));

      const bytes = Number(request.headers['content-length'] ?? 0);
      const willBe413 = bytes > request.routeOptions.bodyLimit;
      done(willBe413 ? null : this.hold(request, bytes));
    });

    // Not when the connection closes: a caller may leave while its body still waits for its turn.
    fastify.addHook('onSend', (request, _reply, _payload, done) => {
      this.release(request);
      done();
    });
  }

  /** For a body whose length is not told in advance. */
  private counted(request: FastifyRequest, payload: Readable): Readable {
    let bytes = 0;
    const counter = new Transform({
      transform: (chunk: Buffer, _encoding, done) => {
        const isStillRead = counter.listenerCount('data') > 0;
        if (isStillRead) done(this.hold(request, (bytes += chunk.length)), chunk);
        else done();
      },
    });
    // Not `pipeline`, which would close the connection before a refusal is sent.
    payload.on('error', (error) => counter.destroy(error));
    counter.on('error', () => payload.unpipe().resume());
    return payload.pipe(counter);
  }

  /** Gives the refusal, if there is no room for a body of this size. */
  private hold(request: FastifyRequest, bytes: number): ApiError | null {
    // No more than any connection's headers may take. Logins and everyday writes are never turned away.
    if (bytes <= MAX_LIGHT_BODY_BYTES) return null;

    const [budget, more] = [this.budgetOf(request), bytes - (this.held.get(request) ?? 0)];
    if (more > budget.free) return new ApiError('busyWithBodies');
    budget.free -= more;
    this.held.set(request, bytes);
    return null;
  }

  private release(request: FastifyRequest): void {
    const bytes = this.held.get(request);
    if (bytes === undefined) return;

    this.budgetOf(request).free += bytes;
    this.held.delete(request);
    // A slow reader of the answer would keep it in memory.
    request.body = undefined;
  }

  private budgetOf({ context }: FastifyRequest): { free: number } {
    return context?.call ? this.ofClients : this.ofStrangers;
  }
}
