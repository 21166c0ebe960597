import type { RefusalCode } from '#catalog';

export type WireErrorCode =
  | 'bodyShape'
  | 'bodySyntax'
  | 'dtd'
  | 'filterEnds'
  | 'filterField'
  | 'filterKey'
  | 'filterQuote'
  | 'filterSyntax'
  | 'filterType'
  | 'idOfAnother'
  | 'linkToOtherCompany'
  | 'notBoolean'
  | 'notGroup'
  | 'notInteger'
  | 'notList'
  | 'notText'
  | 'notUuid'
  | 'pageKey'
  | 'parameterNumber'
  | 'parameterRepeated'
  | 'parameterTime'
  | 'parameterValue'
  | 'permissionMissing'
  | 'timeUnclear'
  | 'tooDeep'
  | 'tooManyAsterisks'
  | 'undecodable'
  | 'unknownCharset'
  | 'unknownField'
  | 'valueEmpty'
  | 'wildcardOperator'
  | 'wildcardsMixed'
  | 'xmlAttribute';

/** A body or a query that cannot be read, or a field that breaks its rule. The wording is chosen at the edge. */
export class WireError extends Error {
  constructor(
    readonly code: WireErrorCode | RefusalCode,
    readonly parameters: readonly (string | number)[] = [],
    readonly causes: readonly WireError[] = [],
  ) {
    super(code);
  }
}
