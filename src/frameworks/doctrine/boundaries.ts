import { anyOf, exactly, within } from '../../base/word-tables.js';
import { UNKNOWN } from '../../facts/facts.js';
import type { Boundary } from '../../graph/boundary.js';
import type { ClassInfo } from '../../project/model.js';
import type { Project } from '../../query/project.js';
import { entities } from './entities.js';

const COLLECTIONS = anyOf([
  within('Doctrine\\Common\\Collections\\', '[A-Za-z]*Collection Selectable'),
  within('Doctrine\\ORM\\', '[A-Za-z]*Collection Tools\\Pagination'),
]);
const ORM = within('Doctrine\\', 'ORM Persistence Common\\Persistence Bundle\\DoctrineBundle\\Repository');
const FIXTURES = within('Doctrine\\Common\\DataFixtures\\', 'AbstractFixture ReferenceRepository');
const MANAGER = /^Doctrine\\.*(?:Entity|Object)Manager(?:Interface)?$/;
const GIVE_ENTITIES =
  /^(?:find\w*|get(?:result|singleresult|oneornullresult|(?:partial)?reference|object|entity)|execute|toiterable|iterate|matching|merge|getscheduled\w+|getidentitymap|get(?:entitychangeset|oldvalue|newvalue|fieldvalue))$/;

/** A repository or a query holds the classes that it is told to select. One that is told none may give any entity. */
export function doctrineBoundaries(project: Project): Boundary[] {
  const makes = (instance: ClassInfo): boolean => entities(project).has(instance);
  const builder = 'Doctrine\\ORM\\QueryBuilder';
  return [
    { names: COLLECTIONS, calls: exactly('add set offsetset'), role: 'keeps', keepsNames: true },
    { names: COLLECTIONS, calls: exactly('map exists forall reduce'), role: 'maps' },
    {
      names: COLLECTIONS,
      calls: exactly('contains containskey count getkeys indexof isempty removeelement'),
      role: 'ignores',
    },
    { names: COLLECTIONS, calls: exactly('matching'), role: 'passes', takes: [] },
    { names: COLLECTIONS, role: 'passes' },
    { names: within('Doctrine\\Common\\Collections\\', 'Criteria Expr ExpressionBuilder'), role: 'ignores' },
    { names: FIXTURES, calls: exactly('addreference setreference'), role: 'maps', into: 'references' },
    {
      names: FIXTURES,
      calls: exactly('getreference'),
      role: 'passes',
      gives: 'mixed',
      from: 'references',
      at: (call) => (call.file.kindOf(call.facts.args[1] ?? UNKNOWN) === 'className' ? { from: undefined } : undefined),
    },
    { names: ORM, calls: exactly('getrepository'), role: 'passes', gives: 'Doctrine\\ORM\\EntityRepository' },
    { names: ORM, calls: exactly('__construct'), role: 'passes', takes: [1] },
    { names: ORM, calls: exactly('transactional wrapintransaction'), role: 'maps' },
    {
      names: MANAGER,
      calls: exactly('find getreference'),
      role: 'passes',
      takes: [0],
      gives: 'mixed',
      shape: 'one',
      makes,
    },
    {
      names: ORM,
      calls: /^(?:find|findoneby\w*|get(?:object|entity))$/,
      role: 'passes',
      takes: [],
      gives: 'mixed',
      shape: 'one',
      makes,
    },
    {
      names: ORM,
      calls: /^(?:findall|findby\w*|getresult|execute|toiterable|getscheduled\w+)$/,
      role: 'passes',
      takes: [],
      gives: 'mixed',
      shape: 'list',
      makes,
    },
    { names: ORM, calls: GIVE_ENTITIES, role: 'passes', takes: [], gives: 'mixed', makes },
    { names: ORM, calls: /^(?:from|(?:left|inner)?join)$/, role: 'keeps', takes: [0], gives: builder },
    {
      names: ORM,
      calls:
        /^(?:createquerybuilder|getquery|(?:add|and|or)?(?:select|where|having|orderby|groupby)|distinct|set(?:parameters?|maxresults|firstresult|hint))$/,
      role: 'passes',
      takes: [],
      gives: builder,
    },
    { names: ORM, role: 'ignores' },
  ];
}
