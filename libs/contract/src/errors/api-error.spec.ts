import { Refusal } from '#catalog';
import { ApiError } from '#contract';
import { LogError } from '#event-log';
import { WireError } from '#rambase';

it('words a refusal of the rules, of the log and of the wire, with its causes', () => {
  const errors = [
    new Refusal('importConflicts', [1], [new Refusal('bundleOlder', [1, 2])]),
    new LogError('diskFull'),
    new WireError('notText', ['name'], [new WireError('required', ['type'])]),
  ].map((error) => ApiError.from(error));

  expect(errors.map((error) => [error, ...error.innerErrors].map(({ definition }) => definition.id))).toEqual([
    [900143, 900146],
    [900202],
    [900049, 900100],
  ]);
});

it.each([new Error('a bug'), Object.assign(new Error('no file'), { code: 'ENOENT', parameters: [] }), 'text', null])(
  'has no words for %s',
  (thrown) => expect(ApiError.from(thrown)).toBeUndefined(),
);

it.each([
  ['diskFull', [], 'The disk is full'],
  ['outcomeUnknown', [], 'The event log did not answer, so the outcome of this write is unknown'],
  ['undecodable', ['UTF-16LE'], 'It is not valid UTF-16LE. Save it as UTF-8'],
  ['copyUnfinished', [], 'The event log is an unfinished copy. Run copy-log to its end'],
  ['bodySyntax', ['JSON', 'near "this, or declare that"'], 'It is not valid JSON: near "this, or declare that"'],
  ['parameterRepeated', ['The body'], 'The body is given more than once'],
])('words %s for a terminal without HTTP advice, and keeps what it quotes', (code, parameters, expected) => {
  expect(new ApiError(code, parameters).outsideHttp).toBe(expected);
});
