import type { BundleSource } from '../../events.js';
import { Refusal } from '../../refusal.js';

export const BUNDLE_FORMAT_VERSION = 1;

export function assertReadableFormat(formatVersion: number): void {
  if (formatVersion !== BUNDLE_FORMAT_VERSION)
    throw new Refusal('bundleFormat', [formatVersion, BUNDLE_FORMAT_VERSION]);
}

export interface BundleModule {
  name: string;
  description?: string | null;
}

export interface BundleDuty extends BundleModule {
  requiredUserLevel?: number | null;
}

export interface BundleTemplate extends BundleDuty {
  key?: string | null;
  deleted?: boolean | null;
  type?: number | null;
  /** Modules and duties go by name, since their ids differ between companies. */
  module?: string | null;
  duties?: string[] | null;
}

/** An export fills every field; a hand-written bundle may leave out the optional ones. */
export interface Bundle {
  formatVersion: number;
  source?: BundleSource | null;
  commitId?: number | null;
  modules?: BundleModule[] | null;
  duties?: BundleDuty[] | null;
  roleTemplates: BundleTemplate[];
}

type Sortable = Pick<BundleTemplate, 'name' | 'key'>;

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** A bundle's order: by code unit, not by locale, so that every machine gives the same bytes. */
export const byName = (a: Sortable, b: Sortable): number =>
  compare(a.name, b.name) || compare(a.key ?? '', b.key ?? '');
