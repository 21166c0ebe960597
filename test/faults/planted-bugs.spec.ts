import { Running } from '../support/processes.js';
import { BUGS, buildWith } from './planted-bugs.js';

it.each(Object.entries(BUGS))('the patch for %s still applies, and leaves a build that loads', async (_, patch) => {
  const patched = buildWith(patch).replace(/dist.apps.*$/, patch.file);
  expect(await new Running([process.execPath, patched]).finished()).toMatchObject({ code: 0, stderr: '' });
});

it('refuses a patch that no longer applies', () => {
  const outdated = { ...BUGS['answer-before-append'], before: 'code that is gone' };
  expect(() => buildWith(outdated)).toThrow('no longer applies');
});
