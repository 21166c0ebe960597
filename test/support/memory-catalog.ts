import { INITIAL_COUNTERS, isChanged, nameKey } from '#catalog';
import type { CommittedVersion, Duty, Module, Stage, Template, WritableCatalog } from '#catalog';

class MemoryDefinitions<Definition extends Module> {
  private readonly current = new Map<number, Definition>();
  private readonly last = new Map<number, Definition>();
  private readonly uses: [id: number, templateId: number][] = [];

  constructor(private readonly templates: Map<number, Template>) {}

  get = (id: number) => this.current.get(id);
  latest = (id: number) => this.last.get(id)!;
  named = (name: string) => [...this.current.values()].find((one) => nameKey(one.name) === nameKey(name));
  usedBy = (id: number) => this.uses.filter(([used]) => used === id).map(([, user]) => this.templates.get(user)!);
  noteUse = (id: number, templateId: number) => void this.uses.push([id, templateId]);
  remove = (id: number) => void this.current.delete(id);

  save(definition: Definition) {
    for (const map of [this.current, this.last]) map.set(definition.id, definition);
  }
}

/** The plainest catalog that the rules can run on: every question is a scan. */
export class MemoryCatalog implements WritableCatalog {
  readonly counters = { ...INITIAL_COUNTERS };
  readonly templates = new Map<number, Template>();
  readonly duties = new MemoryDefinitions<Duty>(this.templates);
  readonly modules = new MemoryDefinitions<Module>(this.templates);
  private readonly versions: CommittedVersion[] = [];
  private readonly imports = new Map<string, number>();

  template = (id: number) => this.templates.get(id);
  templateKeyed = (key: string) => [...this.templates.values()].find((template) => template.key === key);
  changedTemplates = () => [...this.templates.values()].filter(isChanged);
  lastImportedCommit = (source: string) => this.imports.get(source);
  saveTemplate = (template: Template) => void this.templates.set(template.id, template);
  saveCommittedVersion = (version: CommittedVersion) => void this.versions.push(version);
  saveImportedCommit = (source: string, commitId: number) => void this.imports.set(source, commitId);

  templateNamed(stage: Stage, name: string) {
    return [...this.templates.values()].find(
      (template) => template[stage] && nameKey(template[stage].name) === nameKey(name),
    );
  }

  versionAsOf(templateId: number, commitId: number) {
    return this.versions.findLast((one) => one.templateId === templateId && one.commitId <= commitId)?.version ?? null;
  }

  versionsCommittedAfter(templateId: number, commitId: number) {
    return this.versions.filter((one) => one.templateId === templateId && one.commitId > commitId);
  }

  lastCommittedBetween(after: number, upTo: number) {
    const between = this.versions.filter(({ commitId }) => commitId > after && commitId <= upTo);
    return [...new Map(between.map((one) => [one.templateId, one])).values()].sort(
      (a, b) => a.templateId - b.templateId,
    );
  }
}
