/** Who has written under each id that a person could have. `person` is null where that was a client. */
export const WRITERS_SCHEMA = 'CREATE TABLE writers (user_id INTEGER PRIMARY KEY, person TEXT)';
