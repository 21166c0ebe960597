/** Every size and time of a run. */
export const FULL = {
  rounds: 5,
  /** For what takes many seconds a round: a rebuild, a promotion. */
  longRounds: 3,
  roundSeconds: 3,
  warmUpSeconds: 6,
  keycloakWarmUpSeconds: 120,
  /** What GETs are spread over. */
  readTemplates: 10_000,
  /** The large log has ten events for each of these, and the small log is a tenth of it. */
  manyTemplates: 100_000,
  promotedTemplates: 5000,
};

export type Plan = typeof FULL;

export const QUICK: Plan = {
  rounds: 3,
  longRounds: 1,
  roundSeconds: 0.5,
  warmUpSeconds: 1,
  keycloakWarmUpSeconds: 5,
  readTemplates: 1000,
  manyTemplates: 10_000,
  promotedTemplates: 250,
};

export const CONNECTIONS = 64;
