// kafkajs has no types for these. package.json holds it to one minor version.

declare module 'kafkajs/src/protocol/encoder.js' {
  export default class Encoder {
    writeBoolean(value: boolean): this;
    writeBuffer(value: Buffer): this;
    writeUVarInt(value: number): this;
    writeUVarIntArray(items: Encoder[]): this;
    writeUVarIntString(value: string): this;
  }
}

declare module 'kafkajs/src/protocol/decoder.js' {
  export default class Decoder {
    constructor(buffer: Buffer);
    readBytes(length: number): Buffer;
    readInt16(): number;
    readInt32(): number;
    readTaggedFields(): unknown;
    readUVarInt(): number;
    readUVarIntArray(readItem: () => void): unknown;
    readUVarIntString(): string | null;
  }
}
