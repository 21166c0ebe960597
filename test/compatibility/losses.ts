import { SaxesParser } from 'saxes';
import type { Turn } from './transcript.js';

const TIME = /\d{4}-\d\d-\d\dT[\d:.]{12}Z/g;
/** A UUID or an ETag. */
const RANDOM_ID = /([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\b\d+-[\da-f]{8}\b)/;

/** Whether one difference is there on purpose. */
export type IsMeant = (path: string, then: unknown, now: unknown) => boolean;

type Element = { name: string; text: string; children: Element[] };

function parseXml(xml: string): Element {
  const open: Element[] = [{ name: '', text: '', children: [] }];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => open.push({ name, text: '', children: [] }));
  parser.on('text', (text) => (open.at(-1)!.text += text));
  parser.on('closetag', () => open.at(-2)!.children.push(open.pop()!));
  parser.write(xml).close();
  return open[0];
}

const isXml = (value: unknown): value is string => typeof value === 'string' && value.startsWith('<?xml');
const isGroup = (value: unknown): value is object => typeof value === 'object' && !!value && !Array.isArray(value);
const shown = (value: unknown) => JSON.stringify(value)?.slice(0, 300) ?? 'gone';

/**
 * What a recording has and a replay lacks or gives differently. A new field or element is no loss.
 * Times may differ, and so may random ids, as long as each one stands where its counterpart stood.
 */
export function losses(recorded: Turn[], replayed: Turn[], isMeant: IsMeant = () => false): string[] {
  const [newIds, oldIds] = [new Map<string, string>(), new Map<string, string>()];

  function isCounterpart(then: string, now: string) {
    if (!newIds.has(then) && !oldIds.has(now)) {
      newIds.set(then, now);
      oldIds.set(now, then);
    }
    return newIds.get(then) === now;
  }

  function isSameText(...texts: string[]) {
    const [then, now] = texts.map((text) => text.replace(TIME, 'TIME').split(RANDOM_ID));
    const fits = (part: string, index: number) => (index % 2 ? isCounterpart(part, now[index]) : part === now[index]);
    return then.length === now.length && then.every(fits);
  }

  function inXml(then: Element, now: Element, path: string): string[] {
    const known = new Set(then.children.map(({ name }) => name));
    const kept = now.children.filter(({ name }) => known.size === 0 || known.has(name));
    const names = (elements: Element[]) => elements.map(({ name }) => name).join();
    const faults = [...compare(then.text, now.text, path), ...compare(names(then.children), names(kept), path)];
    if (faults.length > 0) return faults;
    return then.children.flatMap((child, index) => inXml(child, kept[index], `${path}/${child.name}`));
  }

  function compare(then: unknown, now: unknown, path: string): string[] {
    if (isXml(then) && isXml(now)) return inXml(parseXml(then), parseXml(now), path);
    const areLikeLists = Array.isArray(then) && Array.isArray(now) && then.length === now.length;
    if (areLikeLists || (isGroup(then) && isGroup(now))) {
      return Object.entries(then as object).flatMap(([name, value]) => compare(value, now![name], `${path}.${name}`));
    }
    const isSame = typeof then === 'string' && typeof now === 'string' ? isSameText(then, now) : then === now;
    return isSame || isMeant(path, then, now) ? [] : [`${path} was ${shown(then)}, and is ${shown(now)}`];
  }

  return recorded.flatMap((turn, index) =>
    compare(turn, replayed[index], `${index + 1}. ${turn.asked.slice(0, 120)}: `),
  );
}
