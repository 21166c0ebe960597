const PRINTABLE_ASCII = /^[ -~]*$/;

/** Text with its letter case removed, in any script. */
export function foldCase(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text.toLowerCase();

  // The trip through upper case joins ß with ss. Final sigma and Turkish İ survive it, so they are mapped last.
  const folded = text.normalize('NFC').toLowerCase().toUpperCase().toLowerCase();
  return folded.replaceAll('ς', 'σ').replaceAll('i\u0307', 'i').normalize('NFC');
}

/** Longer text is no name in any Unicode form. Normalising it could take minutes, or make it 18 times as long. */
export const mayBeName = (text: string): boolean => text.length <= 1600;

/** Two names clash when their keys are equal. */
export function nameKey(name: string): string {
  if (!mayBeName(name)) return name;
  const visible = PRINTABLE_ASCII.test(name)
    ? name
    : name.replace(/\p{Default_Ignorable_Code_Point}/gu, '').normalize('NFKC');
  return foldCase(visible).replace(/\s+/g, ' ').trim();
}
