const PRINTABLE_ASCII = /^[ -~]*$/;

/** Text with its letter case removed, in any script. */
export function foldCase(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text.toLowerCase();

  // The trip through upper case joins ß with ss. Final sigma and Turkish İ survive it, so they are mapped last.
  const folded = text.normalize('NFC').toLowerCase().toUpperCase().toLowerCase();
  return folded.replaceAll('ς', 'σ').replaceAll('i\u0307', 'i').normalize('NFC');
}

/** Two names clash when their keys are equal. */
export function nameKey(name: string): string {
  const visible = PRINTABLE_ASCII.test(name)
    ? name
    : name.replace(/\p{Default_Ignorable_Code_Point}/gu, '').normalize('NFKC');
  return foldCase(visible).replace(/\s+/g, ' ').trim();
}
