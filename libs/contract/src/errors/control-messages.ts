/** The refusals about segregation of duties and approval. */
export const CONTROL_MESSAGES = {};
