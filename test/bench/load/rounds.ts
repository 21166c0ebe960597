import type { Generator, Load, Outcome } from './generator.js';

/** Measures each subject once a round, and gives each one's results. The order flips, so that drift favours neither. */
export async function interleaved<Subject, Result>(
  rounds: number,
  subjects: Subject[],
  measure: (subject: Subject) => Promise<Result>,
): Promise<Result[][]> {
  const results = subjects.map((): Result[] => []);
  const order = [...subjects.keys()];
  for (let round = 0; round < rounds; round++, order.reverse()) {
    for (const index of order) results[index].push(await measure(subjects[index]));
  }
  return results;
}

export async function repeated<Result>(rounds: number, measure: () => Promise<Result>): Promise<Result[]> {
  return (await interleaved(rounds, [undefined], measure))[0];
}

export const inTurns = (rounds: number, generators: Generator[], load: Load): Promise<Outcome[][]> =>
  interleaved(rounds, generators, (generator) => generator.run(load));

export async function secondsTaken(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}
