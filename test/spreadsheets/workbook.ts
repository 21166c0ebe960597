import { strToU8, zipSync } from 'fflate';

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** The styles that a cell can have. */
export const [DATE, OWN_DATE, FIVE_DIGITS, AMOUNT, DATE_AND_TIME, EMPLOYEE] = [1, 2, 3, 4, 5, 6];

const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd\\.mm\\.yyyy;@"/><numFmt numFmtId="165" formatCode="00000"/>
  <numFmt numFmtId="166" formatCode="[Red]0.00&quot; days&quot;"/><numFmt numFmtId="167" formatCode="&quot;E&quot;\\-0000"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs>${[0, 14, 164, 165, 166, 22, 167].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`;

const relations = (targets: string[][]) =>
  `<Relationships>${targets.map(([type, target], id) => `<Relationship Id="r${id}" Type="${RELATION}/${type}" Target="${target}"/>`).join('')}</Relationships>`;

const cellOf = (cell: string) =>
  cell.startsWith('<') ? cell : cell ? `<c t="inlineStr"><is><t>${cell}</t></is></c>` : '<c/>';

/** A cell is text, or its XML. `after` follows the rows. */
export const sheetOf = (rows: string[][], after = '') =>
  `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cellOf).join('')}</row>`).join('')}</sheetData>${after}</worksheet>`;

/** An xlsx file of these sheets, by name. */
export function workbookOf(sheets: Record<string, string>, { texts = '', properties = '', hidden = '' } = {}) {
  const names = Object.keys(sheets);
  const tabs = names.map(
    (name, id) => `<sheet name="${name}" r:id="r${id}"${name === hidden ? ' state="hidden"' : ''}/>`,
  );
  const parts = {
    '_rels/.rels': relations([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns:r="${RELATION}">${properties}<sheets>${tabs.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations([
      ...names.map((_, id) => ['worksheet', `worksheets/${id}.xml`]),
      ['styles', '/xl/styles.xml'],
      ['sharedStrings', 'sharedStrings.xml'],
    ]),
    'xl/styles.xml': STYLES,
    'xl/sharedStrings.xml': `<sst>${texts}</sst>`,
    ...Object.fromEntries(names.map((name, id) => [`xl/worksheets/${id}.xml`, sheets[name]])),
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level: 1 }),
  );
}
