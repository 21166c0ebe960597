import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { request, type RequestOptions } from 'node:https';
import { join } from 'node:path';
import { blocks } from '../docs/manual.js';
import { MISSING_OPENSSL, selfSigned } from '../support/certificate.js';
import { eventually } from '../support/eventually.js';
import { isInstalled } from '../support/installed.js';
import { Running, temporaryFolder } from '../support/processes.js';

// Debian keeps it off an ordinary user's PATH.
const NGINX = isInstalled('nginx') ? 'nginx' : ['/usr/sbin/nginx'].find((path) => existsSync(path));

export const MISSING_NGINX = NGINX ? MISSING_OPENSSL : 'nginx is not on the PATH';

/** nginx on loopback, with the configuration of docs/proxy.md and a certificate of its own. */
export async function startNginx(port: number, serviceUrl: string, prefix: string) {
  const folder = temporaryFolder();
  const file = join(folder, 'nginx.conf');
  const accessLog = join(folder, 'access.log');
  const { file: certificate, keyFile } = selfSigned();

  const documented = blocks('proxy.md', 'nginx')[0]
    .replace('127.0.0.1:3000', new URL(serviceUrl).host)
    .replace('listen 443', `listen 127.0.0.1:${port}`)
    .replace('location /rolebook/', `location ${prefix}/`)
    .replace('/var/log/nginx/rolebook.log', accessLog)
    .replace('/etc/ssl/example.com.crt', certificate)
    .replace('/etc/ssl/example.com.key', keyFile);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  const main = 'daemon off; master_process off; pid nginx.pid; error_log stderr; events {}';
  writeFileSync(file, `${main} http { access_log off; ${paths.join(' ')}\n${documented} }`);
  const nginx = new Running([NGINX!, '-p', folder, '-c', file]);

  const url = `https://127.0.0.1:${port}${prefix}`;
  async function send(path: string, options: RequestOptions = {}, body?: string): Promise<IncomingMessage> {
    const address = path.startsWith('https:') ? path : url + path;
    const sent = request(address, { ca: readFileSync(certificate), maxHeaderSize: 2 ** 18, ...options });
    return (await once(sent.end(body), 'response'))[0];
  }
  await eventually(() => send('/health/live').catch(() => Promise.reject(new Error(`No nginx: ${nginx.stderr}`))));
  return { url, certificate, accessLog, send };
}
