// Who holds what, as sorted lines of a user id and a permission.

export const heldInGrants = (grants): string[] =>
  [
    ...new Set<string>(grants.flatMap(({ user, permission }) => (permission ? `${user.userId} ${permission}` : []))),
  ].sort();

/** By the consumer in docs/examples/holdings.js. */
export const heldByConsumer = (holdings, time?: Date): string[] =>
  [...holdings.at(time)].flatMap(([userId, permissions]) => [...permissions].map((one) => `${userId} ${one}`)).sort();
