import { randomUUID } from 'node:crypto';
import { digestOf } from '#runtime';
import { IssuerProofs } from './issuer-proofs.js';
import { Seal } from './seal.js';

it('keeps a refresh token for as long as the cookie stays under 4 KB, and warns beyond that', async () => {
  const warnings: string[] = [];
  const proofs = new IssuerProofs({ entries: [] }, { warn: (text) => warnings.push(text) });
  const person = { issuer: 'https://login.example.com', subject: randomUUID(), name: 'Editor' };
  const proofWith = (length: number) =>
    proofs.proofOf({
      match: { person, aliases: ['editor@example.com'], entries: [], lacksGroups: false },
      holdsUntil: Date.now(),
      refreshToken: 'r'.repeat(length),
    });

  let longest = 2000;
  while (longest < 5000 && proofWith(longest + 1).refreshToken) longest++;
  expect(longest).toBeGreaterThan(2000);
  expect(warnings).toEqual([expect.stringContaining('too long for a cookie')]);

  const now = Date.now();
  const times = { startedAt: now, renewedAt: now, endsAt: now };
  const signIn = { id: digestOf(''), userId: 2 ** 31 - 1, logId: randomUUID(), ...times, proof: proofWith(longest) };
  const cookie = await new Seal('a secret', 'session').close(signIn, now);
  expect(
    `rolebook_session=${cookie}; Path=/rolebook; HttpOnly; SameSite=Lax; Secure; Max-Age=3600`.length,
  ).toBeLessThan(4096);
});
