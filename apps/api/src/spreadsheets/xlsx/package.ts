import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { ApiError } from '#contract';
import { decodeBody, walkXml, WireError, type XmlVisitor } from '#rambase';
import { assertMemoryFor, type Meter } from '#runtime';
import { MAX_UNPACKED_MEBIBYTES, sheetTooLarge } from '../sheet-rows.js';

export interface Relation {
  /** Such as `worksheet`. */
  type: string;
  path: string;
}

const MAX_PARTS = 10_000;
/** To read XML takes several times as long as to write an answer of its size, which is what the meter knows. */
const WEIGHT = 4;

export const notXlsx = (detail: string): ApiError => new ApiError('notSpreadsheet', [detail]);

const refusing = ({ message }: Error): never => {
  throw notXlsx(message);
};

/** The zip of XML parts that an xlsx file is. Only what is asked for is unpacked, and never more than it has declared. */
export class Package {
  private unpackedBytes = 0;

  static async open(bytes: Buffer, meter: Meter): Promise<Package> {
    const zip = await fromBufferPromise(bytes, { validateEntrySizes: true }).catch(refusing);
    if (zip.entryCount > MAX_PARTS) throw notXlsx(`${zip.entryCount} parts`);
    const entries = new Map<string, Entry>();
    try {
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    } catch (error) {
      refusing(error as Error);
    }
    return new Package(zip, entries, meter);
  }

  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
    private readonly meter: Meter,
  ) {}

  /** What a part refers to, by id. The package's own have the empty path. */
  async relationsOf(path: string): Promise<Map<string, Relation>> {
    const { dir, base } = posix.parse(path);
    const relations = new Map<string, Relation>();
    await this.walk(posix.join(dir, '_rels', `${base}.rels`), {
      open: (name, { Id = '', Type = '', Target = '' }) => {
        if (name !== 'Relationship') return;
        relations.set(Id, { type: posix.basename(Type), path: posix.resolve('/', dir, Target).slice(1) });
      },
    });
    return relations;
  }

  async walk(path: string, visitor: XmlVisitor): Promise<void> {
    try {
      walkXml(await this.unpack(path), visitor);
    } catch (error) {
      throw error instanceof WireError ? notXlsx(`${path} is damaged`) : error;
    }
  }

  private async unpack(path: string): Promise<string> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw notXlsx(`no ${path}`);
    // Even an empty part takes time.
    this.unpackedBytes += Math.max(entry.uncompressedSize, 4096);
    if (this.unpackedBytes > MAX_UNPACKED_MEBIBYTES * 2 ** 20) throw sheetTooLarge();
    // A body that is light enough for the main thread may unpack to a thousand times its size.
    this.meter.within(() => this.meter.hold(WEIGHT * this.unpackedBytes));
    assertMemoryFor(2 * entry.uncompressedSize);

    try {
      const bytes = await buffer(await this.zip.openReadStreamPromise(entry));
      if (crc32(bytes) === entry.crc32) return decodeBody(bytes);
    } catch {
      // The zip's and the decoder's own words would tell a user no more.
    }
    throw notXlsx(`${path} is damaged`);
  }
}
