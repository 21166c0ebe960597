/** Every operation of an OpenAPI document. */
export const operationsIn = ({ paths }) =>
  Object.entries<object>(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([verb, described]) => {
      const method = verb.toUpperCase();
      return { name: `${method} ${path}`, method, path, described };
    }),
  );

const ORDER = [
  /^POST \/system\/(modules|duties|role-templates|users)$/,
  /role-templates.*\/instances$/,
  /^POST .*\/duties$/,
  /^DELETE .*\}\/duties/,
  /^POST .*\/commits$/,
  /^POST .*\/deployments$/,
  /^POST .*\/user-assignments$/,
  /^GET /,
  /^PUT /,
  /\/instances$/,
  /^DELETE /,
  /\/restore$/,
  /^(?!.*\/revert$)/,
  /./,
];

/** Orders operations so that, in an empty company, each finds what its example refers to. */
export function inWorkingOrder<Operation extends { name: string }>(operations: Operation[]) {
  const rankOf = ({ name }: Operation) => ORDER.findIndex((pattern) => pattern.test(name));
  return operations.toSorted((left, right) => rankOf(left) - rankOf(right));
}
