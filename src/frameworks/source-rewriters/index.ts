import { exactly } from '../../base/word-tables.js';
import type { Scalar } from '../../facts/facts.js';
import { recordLiteralArguments } from '../../facts/summary/state/literals.js';
import { isExposed, isHooked, isNarrowed, type PropertyChange } from '../../guards/change.js';
import { possible, type Evidence } from '../../guards/evidence.js';
import type { Framework } from '../../guards/framework.js';
import type { Guard } from '../../guards/guard.js';
import { locate, type Call, type ClassInfo } from '../../project/model.js';
import { callsNamed, classCalled } from '../../query/calls.js';
import { perProject } from '../../query/per-project.js';
import { describeRequirement, isMet, type Requirement } from '../../query/versions.js';

/** Some libraries parse a file as PHP loads it, with nikic/php-parser. Those that only tokenise it do no harm. */

const READS_NEW_SYNTAX: Requirement = { packages: ['nikic/php-parser'], since: ['5.2'] };
/** These take whole folders, which the project chooses at run time. */
const REWRITE_ANY_FILE = ['goaop/framework', 'codeception/aspect-mock', 'badoo/soft-mocks'];

const overrides = perProject((project) =>
  callsNamed(project, 'apply').filter((call) => classCalled(call) === 'AdrianSuter\\Autoload\\Override\\Override'),
);

/** A key of its map is a class, or a namespace with a closing backslash. Any other map may hold any class. */
function mayLoad({ facts }: Call, { file }: ClassInfo): boolean {
  const covers = (key: Scalar): boolean => {
    const name = typeof key === 'string' ? key.replace(/^\\/, '') : key?.className;
    if (name === undefined || name.includes('*')) return true;
    return file.classes.some((loaded) => (name.endsWith('\\') ? loaded.name.startsWith(name) : loaded.name === name));
  };
  const map = facts.literals?.[1];
  return !Array.isArray(map) || map.some(([key]) => covers(key));
}

function needsNewSyntax(change: PropertyChange): boolean {
  const { field, writable } = change;
  if (!field || isHooked(change) || isNarrowed(change)) return true;
  return isExposed(change) && writable !== 'public' && !field.facts.readonly && !field.owner.facts.readonly;
}

const rewrittenSource: Guard = function* (change, { project }) {
  const { owner, name } = change;
  const calls = overrides(project).filter((override) => mayLoad(override, owner));
  const rewriters = REWRITE_ANY_FILE.filter((rewriter) => project.input.packages.has(rewriter));
  if (calls.length + rewriters.length === 0 || !needsNewSyntax(change) || isMet(READS_NEW_SYNTAX, project)) return;
  const needed = describeRequirement(READS_NEW_SYNTAX, project);
  const parsedBy = (rewriter: string, place: Call | ClassInfo): Evidence => ({
    ...possible(
      'framework-version',
      locate(place),
      `may have ${rewriter} parse ${owner.name}, where the syntax of $${name} needs ${needed}.`,
    ),
    upgrade: needed,
  });
  for (const call of calls) yield parsedBy('php-autoload-override', call);
  for (const rewriter of rewriters) yield parsedBy(rewriter, owner);
};

export const sourceRewriters: Framework = {
  name: 'Source rewriters',
  callRules: [
    {
      names: exactly('apply'),
      record(scope, call, args): void {
        if (call.form === 'static') recordLiteralArguments(scope, call, args);
      },
    },
  ],
  guards: [rewrittenSource],
};
