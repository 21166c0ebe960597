import type { Catalog, Template } from '../../catalog.js';
import type { TemplateEntry } from './entries.js';

export interface Match {
  entry: TemplateEntry;
  template: Template | undefined;
  /** The template is known to stand for this entry, rather than merely sharing its name. */
  isLinked: boolean;
}

/** Pairs each entry with the target's template: by key first, and by name among those that no key has claimed. */
export function matchEntries(catalog: Catalog, entries: TemplateEntry[]): Match[] {
  const byKey = entries.map(({ key }) => (key === null ? undefined : catalog.templateKeyed(key)));
  const claimed = new Set(byKey.map((template) => template?.id));

  return entries.map((entry, index): Match => {
    if (byKey[index]) return { entry, template: byKey[index], isLinked: true };

    // The deletion of a key that the target never had must not hit a namesake.
    const mayMatchByName = entry.content !== null || entry.key === null;
    const namesake = mayMatchByName ? namesakeOf(catalog, entry) : undefined;
    if (!namesake || claimed.has(namesake.id)) return { entry, template: undefined, isLinked: false };

    claimed.add(namesake.id);
    return { entry, template: namesake, isLinked: entry.key === null && namesake.scope === 'GLOBAL' };
  });
}

function namesakeOf(catalog: Catalog, { key, name }: TemplateEntry): Template | undefined {
  const working = catalog.templateNamed('working', name);
  if (working || key !== null) return working;

  // Without a key, the name is also all that ties an entry to a template since renamed or deleted in the target.
  return catalog.templateNamed('committed', name) ?? catalog.templateNamed('deployed', name);
}
