import type { Company } from './company.js';
import { contentIn, handleIn, spelt, type Content } from './objects.js';

/** All that commits have shown their reviewers, in any company, including commits that a restore has since lost. */
export class Reviews {
  private readonly shown: { key: string; content: Content; keyOf: (handle: string) => string }[] = [];
  private readonly sameAs = new Map<string, string>();

  /** Reads a company's new commit, if it has one. An import's commit only passes on what was reviewed elsewhere. */
  async read(company: Company) {
    for (const { key, keys } of company.items.values()) for (const other of keys) this.join(key, other);
    if (company.reviews.length === company.commits.length) return;

    const { changes, source } = await company.client.objectCommit(company.lastCommitId);
    const items = company.commits.at(-1)!;
    const keyOf = (handle) => items.get(handle)!.key;
    const review = new Map(company.reviews.at(-1));
    for (const change of changes!) {
      const handle = handleIn(change);
      const content = shownBy(change, review.get(handle));
      review.set(handle, content);
      if (!source) this.shown.push({ key: keyOf(handle), content, keyOf });
    }
    company.reviews.push(review);
  }

  /** Duties and modules count by what they are, not by what they are called. */
  hasShown(company: Company, handle: string, content: Content) {
    const identityOf = (handle) => this.identity(company.items.get(handle)!.key);
    return this.shown.some(
      ({ key, keyOf, content: shown }) =>
        this.identity(key) === identityOf(handle) &&
        spelt(shown, (other) => this.identity(keyOf(other))) === spelt(content, identityOf),
    );
  }

  private identity(key: string): string {
    return this.sameAs.has(key) ? this.identity(this.sameAs.get(key)!) : key;
  }

  private join(a: string, b: string) {
    if (this.identity(a) !== this.identity(b)) this.sameAs.set(this.identity(b), this.identity(a));
  }
}

function shownBy({ objectType, kind, differences }, before: Content | undefined): Content {
  if (kind === 'deleted') return null;
  const blank = { description: null, moduleId: null, dutyIds: [] };
  const fields = Object.fromEntries(differences.map(({ field, to }) => [field, to]));
  return contentIn(objectType, { ...(before ?? blank), ...fields });
}
