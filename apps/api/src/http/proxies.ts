import { Inject, Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { isIP, type BlockList } from 'node:net';
import { SETTINGS } from '../core.module.js';
import type { Settings } from '../settings/settings.js';
import { addressesIn, familyOf } from '../settings/trusted-proxies.js';
import { originOf } from './request-context.js';

const MAX_HOPS = 20;
const PLAUSIBLE_HOST = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i;

/** Tells where a request came from and what it was sent to, through the proxies that are trusted. */
@Injectable()
export class Proxies {
  private readonly trusted: BlockList | undefined;
  private readonly publicUrl: string | undefined;

  constructor(@Inject(SETTINGS) { trustedProxies, publicUrl }: Settings) {
    this.trusted = trustedProxies && addressesIn(trustedProxies);
    this.publicUrl = publicUrl;
  }

  /**
   * Each proxy adds the address that called it to the end of X-Forwarded-For, so that is read backwards. Fastify's own
   * `trustProxy` would keep the port that some gateways add, which changes with every connection.
   */
  callerAddress(request: FastifyRequest): string {
    let address = request.socket.remoteAddress ?? '';
    for (const hop of forwarded(request, 'for').slice(-MAX_HOPS).reverse().map(withoutPort)) {
      if (!this.isTrusted(address) || !isIP(hop)) break;
      address = hop;
    }
    return address;
  }

  /** The base of the links in this request's answer. */
  baseUrl(request: FastifyRequest): string {
    if (this.publicUrl) return this.publicUrl;

    const { headers, socket } = request;
    const isProxied = this.isTrusted(socket.remoteAddress);
    const host = (isProxied && forwarded(request, 'host')[0]) || (headers.host ?? '');
    const scheme = isProxied && forwarded(request, 'proto')[0]?.toLowerCase() === 'https' ? 'https' : 'http';
    return PLAUSIBLE_HOST.test(host) ? `${scheme}://${host}` : originOf(socket.localAddress, socket.localPort);
  }

  private isTrusted(address = ''): boolean {
    return this.trusted?.check(address, familyOf(address)) ?? false;
  }
}

function forwarded({ headers }: FastifyRequest, what: 'for' | 'host' | 'proto'): string[] {
  const values = headers[`x-forwarded-${what}`]?.toString().split(',') ?? [];
  return values.map((value) => value.trim());
}

const withoutPort = (hop: string): string =>
  /^\[(.*)\](?::\d+)?$/.exec(hop)?.[1] ?? hop.replace(/^([\d.]+):\d+$/, '$1');
