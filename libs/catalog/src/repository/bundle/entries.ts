import type { Duty, Module } from '../../catalog.js';
import { checked, MAX_DUTIES } from '../../fields.js';
import { nameKey } from '../../names.js';
import { Refusal } from '../../refusal.js';
import type { Version } from '../../version.js';
import { assertReadableFormat, byName, type Bundle, type BundleTemplate } from './bundle.js';

/** A version that still refers to its module and duties by name. */
export type Content = Omit<Version, 'moduleId' | 'dutyIds'> & { module: string | null; duties: string[] };

export interface TemplateEntry {
  key: string | null;
  name: string;
  /** `null` for a deletion. */
  content: Content | null;
}

export interface Entries {
  modules: Omit<Module, 'id'>[];
  duties: Omit<Duty, 'id'>[];
  templates: TemplateEntry[];
}

/** A bundle's entries, checked by the same rules as any other input, and sorted so that their order cannot matter. */
export function bundleEntries(bundle: Bundle): Entries {
  assertReadableFormat(bundle.formatVersion);
  const modules = checkedEntries('modules', bundle.modules, ({ name, description }) => ({
    name: checked.name(name),
    description: checked.description(description),
  }));
  const duties = checkedEntries('duties', bundle.duties, ({ name, description, requiredUserLevel }) => ({
    name: checked.name(name),
    description: checked.description(description),
    requiredUserLevel: checked.dutyLevel(requiredUserLevel),
  }));
  const templates = checkedEntries('roleTemplates', bundle.roleTemplates, templateEntry);

  assertOnce('modules', modules, ({ name }) => nameKey(name));
  assertOnce('duties', duties, ({ name }) => nameKey(name));
  assertOnce('roleTemplates', templates, ({ key, name }) => key ?? `name ${nameKey(name)}`);
  return { modules, duties, templates };
}

function templateEntry(entry: BundleTemplate): TemplateEntry {
  const key = entry.key?.toLowerCase() ?? null;
  const name = checked.templateName(entry.name);
  if (entry.deleted) return { key, name, content: null };

  const duties = entry.duties ?? [];
  if (duties.length > MAX_DUTIES) throw new Refusal('tooManyDuties', [MAX_DUTIES]);
  const content: Content = {
    name,
    description: checked.description(entry.description),
    type: checked.templateType(entry.type),
    requiredUserLevel: checked.templateLevel(entry.requiredUserLevel),
    module: entry.module || null,
    duties,
  };
  return { key, name, content };
}

function checkedEntries<Given, Entry extends { name: string; key?: string | null }>(
  list: string,
  given: Given[] | null | undefined,
  check: (entry: Given) => Entry,
): Entry[] {
  const entries = (given ?? []).map((entry, index) => {
    try {
      return check(entry);
    } catch (error) {
      throw error instanceof Refusal ? new Refusal('bundleEntry', [`${list}[${index}]`], [error]) : error;
    }
  });
  return entries.sort(byName);
}

function assertOnce<Entry extends { name: string }>(
  list: string,
  entries: Entry[],
  identity: (entry: Entry) => string,
): void {
  const seen = new Set<string>();
  for (const entry of entries) {
    if (seen.has(identity(entry))) throw new Refusal('bundleRepeats', [list, entry.name]);
    seen.add(identity(entry));
  }
}
