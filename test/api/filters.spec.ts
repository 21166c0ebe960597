import { expectRefusal, namesOf, queryOf } from '../support/replies.js';
import { TEMPLATES, useServer } from '../support/server.js';

describe('$filter and $orderby', () => {
  const server = useServer();
  const list = (parameters: Record<string, string>) => server.api.get(TEMPLATES + queryOf(parameters));

  beforeAll(async () => {
    const { api } = server;
    const requiredModule = { moduleId: await api.createModule('Finance') };
    await api.createTemplate('Buyer', { requiredUserLevel: 300, description: 'BUYER', requiredModule });
    await api.commit();
    await api.createTemplate('seller', { description: 'Sells "it"' });
    await api.createTemplate('Buyer,seller', { type: 2 });
    await api.createTemplate("O'Neil*", { requiredUserLevel: 500 });
    await api.createTemplate('Æ_%\\?', { requiredUserLevel: 300 });
  });

  it.each([
    ['RequiredUserLevel eq 300', ['Buyer', 'Æ_%\\?']],
    ['RequiredUserLevel ne 200', ['Buyer', "O'Neil*", 'Æ_%\\?']],
    ['RequiredUserLevel lt 300', ['seller', 'Buyer,seller']],
    ['RequiredUserLevel le 200', ['seller', 'Buyer,seller']],
    ['RequiredUserLevel gt 300', ["O'Neil*"]],
    ["RequiredUserLevel ge '500'", ["O'Neil*"]],
    ["RequiredUserLevel eq '500, 100'", ["O'Neil*"]],
    ['Name in (\'BUYER\', "Seller")', ['Buyer', 'seller']],
    ['Type eq 2 or Type eq 1 and RequiredUserLevel eq 500', ['Buyer,seller', "O'Neil*"]],
    ['(Type eq 2 or Type eq 1) and RequiredUserLevel eq 500', ["O'Neil*"]],
    ["NAME Eq 'buyer' OR tYPE EQ 2", ['Buyer', 'Buyer,seller']],
    ['Name eq Description', ['Buyer']],
    ['Description ne null', ['Buyer', 'seller']],
    ['ModuleId eq NULL and Description ne null', ['seller']],
    ['ModuleId eq 100000', ['Buyer']],
    ['IsPendingDeployment eq true', ['Buyer']],
    ["IsChanged eq false and Scope eq 'local' and Status eq 1 and UserId eq 100000", ['Buyer']],
    ["Name eq 'o''neil\\*'", ["O'Neil*"]],
    ['Description eq "sells ""IT"""', ['seller']],
    ["Name gt 'P'", ['seller']],
    ["Name lt 'B'", ['Æ_%\\?']],
    ["Name eq 'b*'", ['Buyer', 'Buyer,seller']],
    ["Name eq '*LL*'", ['seller', 'Buyer,seller']],
    ["Name ne '*er'", ["O'Neil*", 'Æ_%\\?']],
    ["Name eq '?????'", ['Buyer', 'Æ_%\\?']],
    ["Name eq 'buyer,SELLER'", ['Buyer', 'seller', 'Buyer,seller']],
    ["Name ne 'buyer,seller'", ["O'Neil*", 'Æ_%\\?']],
    ["Name eq 'buyer\\,seller'", ['Buyer,seller']],
    ["Name eq 'o*,s?ller'", ['seller', "O'Neil*"]],
    ["Name eq 'æ_%\\\\\\?'", ['Æ_%\\?']],
    ["Name eq '_*' or Name eq '%*' or Name eq '[a-z]*'", []],
    ["Description ne 'b*'", ['seller', 'Buyer,seller', "O'Neil*", 'Æ_%\\?']],
    ["startswith(Name,'BUYER,')", ['Buyer,seller']],
    ["endswith(Name,'*')", ["O'Neil*"]],
    ["substringof('%\\?',Name)", ['Æ_%\\?']],
    ["substringof('e',Name) eq false", ['Æ_%\\?']],
    ["Name eq 'x'' or ''1''=''1'", []],
  ])('%s', async ($filter, names) => {
    const { body } = await list({ $filter });
    expect(namesOf(body.roleTemplates ?? [{ name: body.message }])).toEqual(names);
  });

  it.each([
    ["Name lt 'a,b'", 100138, 'NE and EQ'],
    ["Name ge 'a?'", 100138, 'NE and EQ'],
    ["Name in ('a*')", 100138, 'NE and EQ'],
    ["Name in ('a,b')", 100138, 'NE and EQ'],
    ["Name ne 'a,?b*'", 102063, 'both'],
    ["Name ne '***'", 102064, 'asterisks'],
    ["Type eq 1 and Colour eq 'red'", 900063, 'Colour at position 15'],
    ['Name eq Buyer', 900063, 'Buyer at position 9'],
    ["Name = 'a'", 900060, '"=" at position 6'],
    ['Type eq 1)', 900060, '")" at position 10'],
    ['(Type eq 1', 900061, 'position 11'],
    ["Name eq 'a", 900062, 'position 9'],
    ["Type eq 'big'", 900064, 'position 9'],
    ['Name eq Type', 900064, 'position 9'],
    ["Name eq 'a\0'", 900060, 'position 11'],
  ])('refuses %j with %d', async ($filter, id, where) => {
    expectRefusal(await list({ $filter }), 400, id, where);
  });

  it.each([
    ['', ['Buyer', 'seller', 'Buyer,seller', "O'Neil*", 'Æ_%\\?']],
    ['name', ['Æ_%\\?', 'Buyer', 'Buyer,seller', "O'Neil*", 'seller']],
    ['RequiredUserLevel desc,Name', ["O'Neil*", 'Æ_%\\?', 'Buyer', 'Buyer,seller', 'seller']],
    ['Description DESC', ['seller', 'Buyer', 'Buyer,seller', "O'Neil*", 'Æ_%\\?']],
  ])('sorts by "%s"', async ($orderby, names) => {
    expect(namesOf((await list({ $orderby })).body.roleTemplates)).toEqual(names);
  });

  it.each(['Colour', 'Name upward', 'Name; DROP TABLE templates'])('refuses to sort by "%s"', async ($orderby) => {
    expectRefusal(await list({ $orderby }), 400, 900005, '$orderby');
  });

  it('sorts long texts by their first 500 characters', async () => {
    const api = server.api.in('PROD');
    await api.createTemplate('Older', { description: `${'x'.repeat(500)}b` });
    await api.createTemplate('Newer', { description: `${'x'.repeat(500)}a` });
    await api.createTemplate('First', { description: `${'x'.repeat(499)}a` });

    expect(namesOf(await api.all(`${TEMPLATES}?$orderby=Description`))).toEqual(['First', 'Older', 'Newer']);
  });
});
