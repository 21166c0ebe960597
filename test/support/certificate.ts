import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isInstalled } from './installed.js';
import { temporaryFolder } from './processes.js';

export const MISSING_OPENSSL = isInstalled('openssl') ? undefined : 'openssl is not on the PATH';

/** A certificate for this machine that is its own authority. */
export function selfSigned() {
  const folder = temporaryFolder();
  const [keyFile, file] = [join(folder, 'key.pem'), join(folder, 'certificate.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test';
  const names = 'subjectAltName=IP:127.0.0.1,DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-addext', names, '-keyout', keyFile, '-out', file], {
    stdio: 'pipe',
  });
  return { keyFile, file, key: readFileSync(keyFile), certificate: readFileSync(file) };
}
