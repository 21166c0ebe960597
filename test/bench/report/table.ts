import { median, withSpread, type Figure } from './figure.js';

const HEADINGS = ['what', 'median (min to max)', 'ratio', 'target', 'met'];

export function markdownTable(figures: Figure[]): string {
  const rows = [HEADINGS, ...figures.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  rows.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return rows.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n');
}

function cellsOf({ what, unit, samples, baseline, target }: Figure): string[] {
  if (samples.some(Number.isNaN)) return [what, 'not measured on this system', '', '', ''];

  const ratios = baseline && samples.map((sample, round) => sample / baseline[round]);
  const verdict = target
    ? [
        ratios ? `ratio ${target.text}` : `${target.text} ${unit}`,
        target.isMetBy(median(ratios ?? samples)) ? 'yes' : 'NO',
      ]
    : ['', ''];
  return [what, withSpread(samples, unit), ratios ? withSpread(ratios) : '', ...verdict];
}
