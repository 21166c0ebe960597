import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';

/** Owns the sockets, since a gRPC server can close a connection only politely and a crash does not. */
export class Listener {
  private readonly server = createServer({ noDelay: true });
  private readonly socketsByPeer = new Map<string, Socket>();

  constructor(
    readonly port: number,
    serve: (socket: Socket) => void,
  ) {
    this.server.on('connection', (socket) => {
      const peer = `${socket.remoteAddress}:${socket.remotePort}`;
      this.socketsByPeer.set(peer, socket);
      socket.on('close', () => this.socketsByPeer.delete(peer));
      serve(socket);
    });
  }

  async open(): Promise<void> {
    if (!this.server.listening) await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const socket of this.socketsByPeer.values()) socket.destroy();
    await closed;
  }

  cut(peer: string): void {
    // Appends that share a connection may all be due for a cut, and the first one has made it.
    this.socketsByPeer.get(peer)?.destroy();
  }
}
