export interface ServerNode {
  /** Leads to this node alone. */
  readonly url: string;
  kill(): Promise<unknown>;
  start(): Promise<unknown>;
  /** As SIGSTOP does. */
  hang(): void;
  wake(): void;
}

/** What a test can do to real nodes and to the stand-in alike. */
export interface Servers {
  readonly url: string;
  readonly nodes: readonly ServerNode[];
  /** Waits for one, if need be. */
  leader(): Promise<ServerNode>;
  stop(): Promise<unknown>;
}

export const insecureUrl = (ports: number[]) => `esdb://${ports.map((port) => `127.0.0.1:${port}`).join()}?tls=false`;
