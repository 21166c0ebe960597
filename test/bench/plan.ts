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
  importedTemplates: 10_000,
  /** Of the company whose checks are compared with a peer's. */
  users: 3500,
  manyUsers: 100_000,
  /** Of the role whose change has its impact worked out. */
  holders: 10_000,
};

export type Plan = typeof FULL;

export const QUICK: Plan = {
  rounds: 3,
  longRounds: 1,
  roundSeconds: 1,
  warmUpSeconds: 1,
  keycloakWarmUpSeconds: 5,
  readTemplates: 1000,
  manyTemplates: 10_000,
  promotedTemplates: 250,
  importedTemplates: 1000,
  users: 350,
  manyUsers: 5000,
  holders: 1000,
};

export const CONNECTIONS = 64;
/** On few cores, some peers are faster with few connections. */
export const FEW_CONNECTIONS = 8;
