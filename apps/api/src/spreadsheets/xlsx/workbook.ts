import { likelyHeader, nameKey } from '#catalog';
import { ApiError } from '#contract';
import type { Meter } from '#runtime';
import type { Sheet } from '../sheet-rows.js';
import { readFormats, readSharedTexts, type Lookups } from './cell-text.js';
import { notXlsx, Package, type Relation } from './package.js';
import { readWorksheet } from './worksheet.js';

interface Tab {
  name: string;
  path: string;
  isHidden: boolean;
}

/**
 * The sheet of that name, or else the only visible one that has a header.
 * The usual readers take a failed formula for an empty cell, or fill in a sheet's empty cells without a limit.
 */
export async function readXlsx(bytes: Buffer, wanted: string | undefined, meter: Meter): Promise<Sheet> {
  const xlsx = await Package.open(bytes, meter);
  const { tabs, lookups } = await readWorkbook(xlsx);
  const names = tabs.map(({ name }) => `"${name}"`).join(', ');

  if (wanted !== undefined) {
    const tab = tabs.find(({ name }) => nameKey(name) === nameKey(wanted));
    if (!tab) throw new ApiError('sheetNotFound', [wanted, names]);
    return { sheet: tab.name, rows: await readWorksheet(xlsx, tab.path, lookups) };
  }

  let found: Sheet | undefined;
  for (const { name, path } of tabs.filter(({ isHidden }) => !isHidden)) {
    const rows = await readWorksheet(xlsx, path, lookups);
    if (!likelyHeader(rows).row) continue;
    if (found) throw new ApiError('sheetUnclear', [names]);
    found = { sheet: name, rows };
  }
  return found ?? { sheet: null, rows: [] };
}

const pathOf = (relations: Map<string, Relation>, wanted: string): string | undefined =>
  [...relations.values()].find(({ type }) => type === wanted)?.path;

async function readWorkbook(xlsx: Package): Promise<{ tabs: Tab[]; lookups: Lookups }> {
  const path = pathOf(await xlsx.relationsOf(''), 'officeDocument');
  if (!path) throw notXlsx('no workbook');
  const relations = await xlsx.relationsOf(path);

  const tabs: Tab[] = [];
  let countsFrom1904 = false;
  await xlsx.walk(path, {
    open: (element, attributes) => {
      if (element === 'workbookPr') countsFrom1904 ||= ['1', 'true'].includes(attributes.date1904 ?? '');
      if (element !== 'sheet') return;
      const { name = '', state = 'visible' } = attributes;
      const relation = relations.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (relation?.type === 'worksheet') tabs.push({ name, path: relation.path, isHidden: state !== 'visible' });
    },
  });
  if (tabs.length === 0) throw notXlsx('no sheets');

  const [textsPath, stylesPath] = [pathOf(relations, 'sharedStrings'), pathOf(relations, 'styles')];
  const sharedTexts = textsPath ? await readSharedTexts(xlsx, textsPath) : [];
  const formats = stylesPath ? await readFormats(xlsx, stylesPath) : [];
  return { tabs, lookups: { sharedTexts, formats, countsFrom1904 } };
}
