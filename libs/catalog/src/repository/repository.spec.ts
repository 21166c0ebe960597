import {
  commit,
  create,
  deploy,
  discard,
  duty,
  edit,
  editDuty,
  FIRST,
  given,
  grant,
  module,
  remove,
  removeDuty,
  removeModule,
  restore,
  revoke,
  SECOND,
} from '../../../../test/support/given.js';

describe('the flags', () => {
  it('start as changed and not pending', () =>
    given().when(create('Buyer')).thenTemplate(FIRST, { isChanged: true, isPending: false }));

  it('may both be true', () =>
    given(create('Buyer'), commit())
      .when(edit(FIRST, { type: 2 }))
      .thenTemplate(FIRST, { isChanged: true, isPending: true }));

  it('follow the content, so an edit that is undone is no change', () =>
    given(create('Buyer'), commit(), edit(FIRST, { type: 2 }))
      .when(edit(FIRST, { type: 1 }))
      .thenTemplate(FIRST, { isChanged: false }));

  it('follow the content, so a commit that undoes another leaves nothing pending', () =>
    given(create('Buyer'), commit(), deploy(1), edit(FIRST, { type: 2 }), commit(), edit(FIRST, { type: 1 }))
      .when(commit())
      .thenTemplate(FIRST, { isPending: false }));
});

describe('a commit', () => {
  const swapped = [
    create('A'),
    create('B'),
    commit(),
    edit(FIRST, { name: 'C' }),
    edit(SECOND, { name: 'A' }),
    edit(FIRST, { name: 'B' }),
  ];

  it('finds nothing in a template that was created and deleted', () =>
    given(create('Buyer'), remove(FIRST)).when(commit()).thenRefused('nothingToCommit'));

  it('takes an empty list for nothing, not for everything', () =>
    given(create('Buyer'))
      .when(commit({ roleTemplateIds: [] }))
      .thenRefused('nothingToCommit'));

  it('takes two templates that swap names', () =>
    given(...swapped)
      .when(commit())
      .thenEvents('RoleTemplateCommitted', 'RoleTemplateCommitted', ['CommitRecorded', { commitId: 2 }]));

  it('refuses half of a swap', () =>
    given(...swapped)
      .when(commit({ roleTemplateIds: [FIRST] }))
      .thenRefused('nameHeldByCommitted'));

  it('refuses what changed after the review', () =>
    given(create('A'), create('B'))
      .when(commit({ reviewedAt: 1 }))
      .thenRefused('changedSinceReview'));

  it('does not mind a later change to a template that it leaves out', () =>
    given(create('A'), create('B'))
      .when(commit({ reviewedAt: 1, roleTemplateIds: [FIRST] }))
      .thenEvents('RoleTemplateCommitted', 'CommitRecorded'));

  it('refuses a review from a position that does not exist', () =>
    given(create('A'))
      .when(commit({ reviewedAt: 2 }))
      .thenRefused('reviewAhead'));
});

describe('a deployment', () => {
  const twoCommits = [create('Buyer'), commit(), edit(FIRST, { type: 2 }), commit()];

  it('leaves a later commit pending', () =>
    given(...twoCommits)
      .when(deploy(1))
      .thenTemplate(FIRST, { deployed: { type: 1 }, isPending: true }));

  it.each([1, 2])('of commit %d changes nothing after that of commit 2', (id) =>
    given(...twoCommits, deploy(2))
      .when(deploy(id))
      .thenEvents(),
  );

  it('is recorded even if no template differs', () =>
    given(...twoCommits, deploy(1), edit(FIRST, { type: 1 }), commit())
      .when(deploy(3))
      .thenEvents(['DeploymentRecorded', { commitId: 3 }]));

  it('needs a commit that exists', () =>
    given(...twoCommits)
      .when(deploy(3))
      .thenRefused('commitNotFound'));
});

describe('discard and restore', () => {
  it('bring a deleted template back under its id', () =>
    given(create('Buyer'), commit(), remove(FIRST))
      .when(discard(FIRST))
      .thenEvents(['RoleTemplateCreated', { roleTemplateId: FIRST, reason: 'discard' }]));

  it('delete a template that has no such version', () => {
    given(create('Buyer')).when(discard(FIRST)).thenEvents('RoleTemplateDeleted');
    given(create('A'), commit(), create('B'), commit()).when(restore(SECOND, 1)).thenEvents('RoleTemplateDeleted');
  });

  it('refuse a name that another template has taken since', () =>
    given(create('Buyer'), commit(), remove(FIRST), create('buyer'))
      .when(discard(FIRST))
      .thenRefused('templateNameTaken', 'nameHeldByWorking'));

  const dutyLetGo = [
    create('Buyer'),
    duty('Order'),
    grant(FIRST, FIRST),
    commit(),
    revoke(FIRST, FIRST),
    commit(),
    deploy(2),
  ];

  it('refuse a duty that is gone', () =>
    given(...dutyLetGo, removeDuty(FIRST))
      .when(restore(FIRST, 1))
      .thenRefused('dutyGone'));

  it('refuse a duty that has been raised', () =>
    given(...dutyLetGo, editDuty(FIRST, { requiredUserLevel: 500 }))
      .when(restore(FIRST, 1))
      .thenRefused('dutyAboveLevel'));

  it('refuse a module that is gone', () =>
    given(
      module('M'),
      create('A', { moduleId: FIRST }),
      commit(),
      edit(FIRST, { moduleId: null }),
      commit(),
      deploy(2),
      removeModule(FIRST),
    )
      .when(restore(FIRST, 1))
      .thenRefused('moduleGone'));
});

describe('a duty', () => {
  const held = [create('Buyer'), duty('Order'), grant(FIRST, FIRST)];

  describe.each([
    ['a working copy', held],
    ['a committed version', [...held, commit(), remove(FIRST)]],
    ['a deployed version', [...held, commit(), deploy(1), remove(FIRST), commit()]],
    ['a version between the deployed and the committed one', [...held, commit(), revoke(FIRST, FIRST), commit()]],
  ])('held by %s', (_, history) => {
    it('cannot be deleted', () =>
      given(...history)
        .when(removeDuty(FIRST))
        .thenRefused('dutyInUse'));
  });

  it('cannot be raised above a working copy that holds it', () =>
    given(...held)
      .when(editDuty(FIRST, { requiredUserLevel: 201 }))
      .thenRefused('dutyAboveLevel'));

  describe('that is raised with its template', () => {
    const level = { requiredUserLevel: 300 };
    const raised = [...held, commit(), deploy(1), edit(FIRST, level), editDuty(FIRST, level)];

    it('cannot be committed without it', () =>
      given(...raised)
        .when(commit({ dutyIds: [FIRST] }))
        .thenRefused('dutyAboveLevel'));

    it('is committed and deployed with it', () =>
      given(...raised, commit())
        .when(deploy(2))
        .thenEvents('DutyDeployed', 'RoleTemplateDeployed', 'DeploymentRecorded'));

    it('keeps the template from going back without it', () =>
      given(...raised)
        .when(discard(FIRST))
        .thenRefused('dutyAboveLevel'));
  });

  it('is free once a deployment has passed the last version that held it', () =>
    given(
      create('Buyer'),
      commit(),
      deploy(1),
      duty('Order'),
      grant(FIRST, FIRST),
      commit(),
      revoke(FIRST, FIRST),
      commit(),
      deploy(3),
    )
      .when(removeDuty(FIRST))
      .thenEvents('DutyDeleted'));
});
