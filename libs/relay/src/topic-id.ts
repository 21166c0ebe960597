import type { Broker } from 'kafkajs';
import Decoder from 'kafkajs/src/protocol/decoder.js';
import Encoder from 'kafkajs/src/protocol/encoder.js';

const METADATA = { apiName: 'Metadata', apiKey: 3, apiVersion: 10 };
const ID_BYTES = 16;
const NO_TAGS = 0;

/** The parts of a broker that kafkajs leaves out of its types. */
interface BrokerInside {
  versions: Record<number, { maxVersion: number }>;
  connectionPool: {
    send<Result>(call: {
      request: object;
      response: { decode(raw: Buffer): Result; parse(result: Result): Result };
    }): Promise<Result>;
  };
}

/**
 * The random id that Kafka gives a topic when it is made. kafkajs stops at version 6 of the metadata request,
 * and the id came with version 10, so this sends that one over kafkajs's connection.
 */
export async function topicIdAt(broker: Broker, topic: string): Promise<string | undefined> {
  const { versions, connectionPool } = broker as unknown as BrokerInside;
  if (versions[METADATA.apiKey]!.maxVersion < METADATA.apiVersion) return undefined;

  const { id } = await connectionPool.send({
    request: { ...METADATA, encode: () => encodeRequest(topic) },
    response: { decode: decodeResponse, parse: (response) => response },
  });
  // A topic that is missing or hidden has an id of zeros.
  return id.some(Boolean) ? id.toString('base64url') : undefined;
}

function encodeRequest(topic: string): Encoder {
  const byName = new Encoder().writeBuffer(Buffer.alloc(ID_BYTES)).writeUVarIntString(topic).writeUVarInt(NO_TAGS);
  return new Encoder()
    .writeUVarInt(NO_TAGS)
    .writeUVarIntArray([byName])
    .writeBoolean(false) // create the topic
    .writeBoolean(false) // list the rights on the cluster
    .writeBoolean(false) // list the rights on the topic
    .writeUVarInt(NO_TAGS);
}

function decodeResponse(raw: Buffer): { id: Buffer } {
  const response = new Decoder(raw);
  response.readTaggedFields();
  response.readInt32(); // throttle time
  response.readUVarIntArray(() => {
    response.readInt32(); // broker id
    response.readUVarIntString(); // host
    response.readInt32(); // port
    response.readUVarIntString(); // rack
    response.readTaggedFields();
  });
  response.readUVarIntString(); // cluster id
  response.readInt32(); // controller id
  response.readUVarInt(); // number of topics
  response.readInt16(); // error code
  response.readUVarIntString(); // name
  return { id: response.readBytes(ID_BYTES) };
}
