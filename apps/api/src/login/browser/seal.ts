import { hkdfSync } from 'node:crypto';
import { EncryptJWT, jwtDecrypt } from 'jose';

/** Makes a value into a cookie that only this installation can read or alter. Each purpose has a key of its own. */
export class Seal<Value> {
  private readonly key: Uint8Array;

  constructor(secret: string, purpose: string) {
    this.key = new Uint8Array(hkdfSync('sha256', secret, '', purpose, 32));
  }

  close(value: Value, expiresAt: number): Promise<string> {
    const header = { alg: 'dir', enc: 'A256GCM' };
    return new EncryptJWT({ value, expiresAt }).setProtectedHeader(header).encrypt(this.key);
  }

  /** Gives `undefined` for what is not ours, or has expired. */
  async open(sealed: string | undefined): Promise<Value | undefined> {
    const options = { keyManagementAlgorithms: ['dir'], contentEncryptionAlgorithms: ['A256GCM'] };
    const opened = await jwtDecrypt<{ value: Value; expiresAt: number }>(sealed ?? '', this.key, options).catch(
      () => undefined,
    );
    return opened && opened.payload.expiresAt > Date.now() ? opened.payload.value : undefined;
  }
}
