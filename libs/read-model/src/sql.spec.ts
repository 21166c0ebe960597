import { DatabaseSync } from '@photostructure/sqlite';
import { Meter, TooHeavy } from '#runtime';
import { Sql } from './sql.js';

const SEARCH = "SELECT value FROM json_each('[1,2,3]') WHERE searched(100 + value)";

describe('a pass over every row', () => {
  const meter = new Meter();
  const sql = new Sql(new DatabaseSync(':memory:'), meter);
  const pass = () => meter.within(() => [...sql.eachRow(SEARCH)].flat());

  it('can be made again after the meter has stopped it within SQLite', () => {
    meter.limit = () => {
      throw new TooHeavy();
    };
    expect(pass).toThrow(TooHeavy);

    meter.limit = undefined;
    expect(pass()).toEqual([1, 2, 3]);
  });

  it('counts as a search only until it finds rows', () => {
    const searching: boolean[] = [];
    meter.limit = ({ isSearching }) => void searching.push(isSearching);
    pass();
    meter.within(() => sql.rows(SEARCH));
    expect(searching).toEqual([true, false, false, true, true, true]);
  });
});
