import { descendsFrom, summaryOf, type Lineage } from './lineage.js';

export interface Author {
  userId: number;
  /** Only where the id does not tell: for one who came with a bundle, or a client that took over another's id. */
  name?: string | null;
}

export interface EarlierAuthor extends Author {
  /** The lineage of the last version that they made, as one vector. */
  upTo: string;
}

/** Someone who may have shaped a version and is not named as its author, as by importing it from a file. */
export interface Importer {
  userId: number;
  /** Tells this import from their others. Nobody can know it beforehand. */
  importId: string;
}

export interface Credits {
  /** Who made a version what it is, since the one before. */
  authors: Author[];
  earlierAuthors: EarlierAuthor[];
  /** Of this version or one that it was made from, here or in a company that it came through. */
  importers: Importer[];
}

export const authorOf = ({ userId, authorName }: { userId: number; authorName?: string }): Author =>
  authorName === undefined ? { userId } : { userId, name: authorName };

const personOf = ({ userId, name }: Author): string => `${userId} ${name ?? ''}`;

export function distinctAuthors<One extends Author>(authors: One[]): One[] {
  if (authors.length < 2) return authors;
  return [...new Map(authors.map((author) => [personOf(author), author])).values()].sort((a, b) => a.userId - b.userId);
}

/** Each person's last import is enough, so the list does not grow as a version goes round. */
export function importersAfter(earlier: Importer[], { userId, id }: { userId: number; id: string }): Importer[] {
  return [...earlier.filter((one) => one.userId !== userId), { userId, importId: id.slice(-12) }];
}

/** All the authors of these versions, as the earlier authors of one that follows them. */
export function earlierAuthorsAfter(versions: (Omit<Credits, 'importers'> & { lineage: Lineage })[]): EarlierAuthor[] {
  const people = new Map<string, EarlierAuthor>();
  for (const { authors, earlierAuthors, lineage } of versions) {
    const last = authors.map((author) => ({ ...author, upTo: summaryOf(lineage) }));
    for (const author of [...earlierAuthors, ...last]) {
      const known = people.get(personOf(author));
      people.set(personOf(author), known ? { ...author, upTo: summaryOf([known.upTo, author.upTo]) } : author);
    }
  }
  return distinctAuthors([...people.values()]);
}

/** Who made the difference between a version and an ancestor of it, which may be several commits back. */
export function authorsSince({ authors, earlierAuthors }: Credits, ancestor: Lineage): Author[] {
  const unseen = earlierAuthors.filter(({ upTo }) => !descendsFrom(ancestor, upTo));
  return distinctAuthors([...authors, ...unseen.map(({ upTo, ...author }) => author)]);
}
