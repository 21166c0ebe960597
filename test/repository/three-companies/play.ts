import { Company } from './company.js';
import { Installation } from './installation.js';
import { Run } from './run.js';
import { takeSteps, takeStepsLostBy } from './steps.js';

interface Options {
  executable?: string;
  /** Default: every property. */
  watched?: string[];
}

/** Plays each seed on three empty companies, of which one has an installation to itself. Gives the cases met. */
export async function play(seeds: number[], { executable, watched }: Options = {}) {
  const installationOf = (...names: string[]) => {
    const companies = seeds.flatMap((seed) => names.map((name) => name + seed));
    return new Installation(companies, executable).start();
  };
  const [near, far] = await Promise.all([installationOf('DEV'), installationOf('TEST', 'PROD')]);

  const met = new Set<string>();
  try {
    for (const seed of seeds) {
      const dev = new Company('DEV', seed, near);
      const run = new Run(seed, [dev, new Company('TEST', seed, far), new Company('PROD', seed, far)], watched);
      await takeSteps(run, 80);
      await takeStepsLostBy(run, dev, 50);
      await takeSteps(run, 80);
      for (const label of run.met) met.add(label);
    }
  } finally {
    await Promise.all([near.stop(), far.stop()]);
  }
  return met;
}
