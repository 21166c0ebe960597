import { sameVersion, type Version } from './version.js';

export type Stage = 'working' | 'committed' | 'deployed';
export type Scope = 'LOCAL' | 'GLOBAL';

export interface Template extends Record<Stage, Version | null> {
  id: number;
  /** Names the template in bundles, across renames and companies. */
  key: string;
  /** The working copy's name, kept after a deletion. */
  name: string;
  scope: Scope;
  /** What the last import left. It means something only once the scope is GLOBAL. */
  imported: Version | null;
  /** The commits that the committed and the deployed version came from; 0 for none. */
  committedIn: number;
  deployedFrom: number;
  /** Who last changed the working copy, and at which position. */
  changedBy: number;
  changedAt: number;
  /** Differs after every event about this template. */
  revision: string;
}

export interface CommittedVersion {
  templateId: number;
  commitId: number;
  key: string;
  name: string;
  version: Version | null;
}

export interface Module {
  id: number;
  name: string;
  description: string | null;
}

export interface Duty extends Module {
  requiredUserLevel: number;
}

export interface Counters {
  /** The sequence of the last event. */
  position: number;
  nextTemplateId: number;
  nextDutyId: number;
  nextModuleId: number;
  lastCommitId: number;
  lastDeployedCommitId: number;
}

export const INITIAL_COUNTERS: Readonly<Counters> = {
  position: 0,
  nextTemplateId: 100000,
  nextDutyId: 100000,
  nextModuleId: 100000,
  lastCommitId: 0,
  lastDeployedCommitId: 0,
};

export interface Definitions<T> {
  get(id: number): T | undefined;
  /** The one whose name clashes with this name. */
  named(name: string): T | undefined;
  /** As it is now, or as it was when it was deleted. */
  latest(id: number): T;
  /** At least every template that has used it, in any version. */
  usedBy(id: number): Iterable<Template>;
}

/** One company's state, as the questions that the rules ask of it. Lists come in order of id. */
export interface Catalog {
  readonly counters: Readonly<Counters>;
  readonly duties: Definitions<Duty>;
  readonly modules: Definitions<Module>;
  template(id: number): Template | undefined;
  templateKeyed(key: string): Template | undefined;
  /** The template whose version at that stage clashes with this name. */
  templateNamed(stage: Stage, name: string): Template | undefined;
  changedTemplates(): Template[];
  /** The last version committed at or before that commit. */
  versionAsOf(templateId: number, commitId: number): Version | null;
  versionsCommittedAfter(templateId: number, commitId: number): CommittedVersion[];
  /** Each template's last version among the commits after the first, up to and including the second. */
  lastCommittedBetween(afterCommitId: number, commitId: number): CommittedVersion[];
  lastImportedCommit(source: string): number | undefined;
}

export interface WritableDefinitions<T> extends Definitions<T> {
  save(definition: T): void;
  remove(id: number): void;
  noteUse(id: number, templateId: number): void;
}

/** The same state as `evolve` sees it. */
export interface WritableCatalog extends Catalog {
  readonly counters: Counters;
  readonly duties: WritableDefinitions<Duty>;
  readonly modules: WritableDefinitions<Module>;
  /** `before` is the template as it was stored, if it was. */
  saveTemplate(template: Template, before: Template | undefined): void;
  saveCommittedVersion(committed: CommittedVersion): void;
  saveImportedCommit(source: string, commitId: number): void;
}

export const TemplateStatus = { New: 1, Active: 4 } as const;

export const isChanged = (template: Template): boolean => !sameVersion(template.working, template.committed);

export const isPendingDeployment = (template: Template): boolean => !sameVersion(template.committed, template.deployed);

export const statusOf = (deployed: Version | null): number => (deployed ? TemplateStatus.Active : TemplateStatus.New);
