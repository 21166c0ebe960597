const CHUNK = 256 * 1024;

/** Text that is written piece by piece. A long one leaves the heap as it goes, since one string might not fit there. */
export class Pieces {
  private text = '';
  private readonly chunks: Buffer[] = [];

  add(piece: string): void {
    this.text += piece;
    if (this.text.length < CHUNK) return;
    this.chunks.push(Buffer.from(this.text));
    this.text = '';
  }

  whole(): string | Buffer {
    return this.chunks.length === 0 ? this.text : Buffer.concat([...this.chunks, Buffer.from(this.text)]);
  }
}
