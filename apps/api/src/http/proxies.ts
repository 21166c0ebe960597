import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { SETTINGS } from '../core.module.js';
import type { Settings } from '../settings/settings.js';
import { originOf } from './request-context.js';

const PLAUSIBLE_HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;

@Injectable()
export class Proxies {
  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /** The base of the links in this request's answer. Fastify takes the host and the scheme from a trusted proxy. */
  baseUrl({ host, protocol, socket }: FastifyRequest): string {
    if (this.settings.publicUrl) return this.settings.publicUrl;
    if (!PLAUSIBLE_HOST.test(host)) return originOf(socket.localAddress, socket.localPort);
    return `${/^https$/i.test(protocol) ? 'https' : 'http'}://${host}`;
  }
}
