import { readFileSync } from 'node:fs';
import { digestOf } from '#runtime';

const read = (name: string): string => readFileSync(new URL(name, import.meta.url), 'utf8');

export const STYLESHEET = ['base.css', 'navigation.css', 'layout.css', 'forms.css', 'lists.css', 'differences.css']
  .map(read)
  .join('\n');
export const ICON = read('icon.svg');

/** Part of the assets' links, so that browsers may keep them until they change. */
export const ASSETS_VERSION = digestOf(STYLESHEET + ICON).slice(0, 12);
