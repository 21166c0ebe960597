import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

const SILENCE_MS = 30_000;
const END_OF_HEAD = '\r\n\r\n';

/** Shared by every connection: each read is consumed before the next begins. */
const received = Buffer.alloc(256 * 1024);

/**
 * A keep-alive HTTP/1.1 connection that reads an answer's status and length and nothing else.
 * A general client costs about as much as the floor does, on cores that it shares with the server.
 */
export class Connection {
  private readonly socket: Socket;
  private answer = '';
  private waiting: { resolve(): void; reject(error: Error): void } | undefined;

  static async open(url: string): Promise<Connection> {
    const connection = new Connection(new URL(url));
    await once(connection.socket, 'connect');
    return connection;
  }

  private constructor({ hostname, port }: URL) {
    const callback = (length: number) => (this.read(received.toString('latin1', 0, length)), true);
    this.socket = connect({ host: hostname, port: Number(port), noDelay: true, onread: { buffer: received, callback } })
      .setTimeout(SILENCE_MS, () => this.socket.destroy(new Error(`No answer in ${SILENCE_MS} ms`)))
      .on('error', (error) => this.waiting?.reject(error))
      .on('close', () => this.waiting?.reject(new Error('The connection closed before the answer')));
  }

  /** Resolves once the whole of a 2xx answer is in, and rejects on anything else. */
  send(request: string): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.socket.destroyed) return reject(new Error('The connection has closed'));
      this.waiting = { resolve, reject };
      this.socket.write(request);
    });
  }

  close(): void {
    this.socket.destroy();
  }

  private read(text: string): void {
    const answer = (this.answer += text);
    const headLength = answer.indexOf(END_OF_HEAD);
    if (headLength < 0) return;

    const bodyLength = /\r\ncontent-length: *(\d+)/i.exec(answer)?.[1];
    if (bodyLength && answer.length < headLength + END_OF_HEAD.length + Number(bodyLength)) return;

    this.answer = '';
    if (bodyLength && answer.startsWith('HTTP/1.1 2')) this.waiting?.resolve();
    else this.waiting?.reject(new Error(`Expected a 2xx answer with a Content-Length, and got:\n${answer}`));
  }
}
