export const DEFAULT_STREAM_PREFIX = 'rolebook';

/**
 * No two prefixes can lead to the same stream: a company's name is in upper case, so no word of a prefix looks like
 * one, and neither is any of them a word that the names below add.
 */
export const isStreamPrefix = (text: string): boolean =>
  text.length <= 64 && text.split(/[-_]/).every((word) => /^(?!(register|aside)$)[a-z][a-z\d.]*$/.test(word));

/** The streams of one installation. */
export class StreamNames {
  constructor(private readonly prefix: string) {}

  company(company: string): string {
    return `${this.prefix}-${company}`;
  }

  aside(name: string): string {
    return `${this.prefix}_aside-${name}`;
  }

  register(name: string): string {
    return `${this.prefix}_register-${name}`;
  }
}
