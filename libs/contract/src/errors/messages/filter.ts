import { message } from '../error-message.js';

/** What is said of a list's filter and page key. */
export const FILTER_MESSAGES = {
  wildcardOperator: message(100138, 400, [
    'Only the operators NE and EQ can be used on Values containing a comma list or wildcards ( ?, * )',
    'Bare operatorene NE og EQ kan brukes på verdier med kommaliste eller jokertegn ( ?, * )',
    'Endast operatorerna NE och EQ kan användas på värden med kommalista eller jokertecken ( ?, * )',
  ]),
  wildcardsMixed: message(102063, 400, [
    'Wildcard compare does not support both ? and *',
    'Sammenligning med jokertegn støtter ikke både ? og *',
    'Jämförelse med jokertecken stöder inte både ? och *',
  ]),
  tooManyAsterisks: message(102064, 400, [
    'Wildcard compare does not support more than two asterisks (*)',
    'Sammenligning med jokertegn støtter ikke mer enn to stjerner (*)',
    'Jämförelse med jokertecken stöder inte fler än två asterisker (*)',
  ]),
  filterSyntax: message(900060, 400, [
    '$filter cannot have "{1}" at position {0}',
    '$filter kan ikke ha "{1}" i posisjon {0}',
    '$filter kan inte ha "{1}" på position {0}',
  ]),
  filterEnds: message(900061, 400, [
    '$filter ends too soon, at position {0}',
    '$filter slutter for tidlig, i posisjon {0}',
    '$filter slutar för tidigt, på position {0}',
  ]),
  filterQuote: message(900062, 400, [
    '$filter has a quote at position {0} that is never closed',
    '$filter har et anførselstegn i posisjon {0} som aldri lukkes',
    '$filter har ett citattecken på position {0} som aldrig stängs',
  ]),
  filterField: message(900063, 400, [
    '$filter has the unknown field {1} at position {0}. The fields are: {2}',
    '$filter har det ukjente feltet {1} i posisjon {0}. Feltene er: {2}',
    '$filter har det okända fältet {1} på position {0}. Fälten är: {2}',
  ]),
  filterType: message(900064, 400, [
    '$filter cannot compare {1} with "{2}", at position {0}',
    '$filter kan ikke sammenligne {1} med "{2}", i posisjon {0}',
    '$filter kan inte jämföra {1} med "{2}", på position {0}',
  ]),
  pageKey: message(900065, 400, [
    '$pageKey is not a key of this list in this order',
    '$pageKey er ikke en nøkkel for denne listen i denne rekkefølgen',
    '$pageKey är inte en nyckel för den här listan i den här ordningen',
  ]),
  filterKey: message(900066, 400, [
    '{0} cannot stand alone in $filter. Compare a field with a value, or use a named filter: {1}',
    '{0} kan ikke stå alene i $filter. Sammenlign et felt med en verdi, eller bruk et navngitt filter: {1}',
    '{0} kan inte stå ensamt i $filter. Jämför ett fält med ett värde, eller använd ett namngivet filter: {1}',
  ]),
  fieldAsParameter: message(900067, 400, [
    '{0} is a field, not a parameter. To filter on it, use $filter',
    '{0} er et felt, ikke en parameter. Bruk $filter for å filtrere på det',
    '{0} är ett fält, inte en parameter. Använd $filter för att filtrera på det',
  ]),
};
