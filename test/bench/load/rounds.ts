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

export const inTurns = <Load, Result>(
  rounds: number,
  loaders: { run(load: Load): Promise<Result> }[],
  load: Load,
): Promise<Result[][]> => interleaved(rounds, loaders, (loader) => loader.run(load));

export async function secondsTaken(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}
