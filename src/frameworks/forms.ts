import type { Location } from '../base/location.js';
import { cached } from '../base/maps.js';
import { stemOf } from '../facts/text/references.js';
import { blocked } from '../guards/evidence.js';
import type { MethodGuard } from '../guards/guard.js';
import { locate, type Call, type ClassInfo, type SourceFile } from '../project/model.js';
import type { Project } from '../query/project.js';
import { isOpen } from '../types/type.js';
import { attributeOf } from './accessor-names.js';
import { argumentsOf, descendingFrom, findMark, perProject, reaching, withDescendants, type Marks } from './marks.js';
import {
  callsNamed,
  declares,
  dependsOn,
  isCallInto,
  leavesProject,
  projectClassesIn,
  quotes,
  stringAt,
  stringsIn,
  type Library,
} from './usage.js';

/** A Symfony form reads and writes its data through the accessors that its fields' names give. */

const FORM: Library = { packages: ['symfony/form'], namespace: 'Symfony\\Component\\Form\\', core: 'Form' };
const TYPES = ['AbstractType', 'FormTypeInterface', 'AbstractTypeExtension'].map((name) => FORM.namespace + name);
const CONTROLLER_METHODS = ['createform', 'createformbuilder', 'createnamedbuilder', 'createnamed'];
const FACTORY_METHODS = ['create', 'createbuilder', 'setdata'];
/** Options that name the class of the data or of the choices. */
const CLASS_OPTIONS = ['data_class', 'class', 'choice_label', 'choice_value', 'group_by'];
const DOTTED_PATH = /['"]([\w[\]]+(?:\.[\w[\]]+)+)['"]/g;

interface Forms {
  /** The classes that are seen to be the data of a form. */
  bound: Marks;
  /** Those of forms that compute the name of a field. */
  open: Marks;
  /** The names in the files that build forms, by stem. */
  names: Map<string, Location>;
  /** The steps of paths such as `address.city`, which lead on to other classes. */
  steps: Map<string, Location>;
}

const formsOf = perProject((project): Forms => {
  const forms: Forms = { bound: new Map(), open: new Map(), names: new Map(), steps: new Map() };
  if (declares(project, FORM)) return forms;
  // A controller needs to import nothing for these.
  const shortcuts = callsNamed(project, ...CONTROLLER_METHODS).filter((call) => leavesProject(call, project));
  if (shortcuts.length === 0 && !dependsOn(project, FORM)) return forms;
  const isFormCall = isCallInto.bind(undefined, FORM.namespace);
  const factories = [
    ...shortcuts,
    ...callsNamed(project, ...FACTORY_METHODS).filter((call) => isFormCall(call, project)),
  ];
  const types = [...descendingFrom(project, ...TYPES).keys()];
  const builders = new Set([...types, ...shortcuts].map(({ file }) => file));
  const mayBeBuilder = ({ file, facts }: Call): boolean =>
    builders.has(file) && isOpen(project.typeOf(file, facts.target));
  const fields = callsNamed(project, 'add').filter(
    (call) => call.facts.form === 'method' && (mayBeBuilder(call) || isFormCall(call, project)),
  );
  const files = new Map<SourceFile, Location>(
    [...types, ...factories, ...fields].reverse().map((item) => [item.file, locate(item)]),
  );
  const computing = new Set(
    fields.filter(({ file, facts }) => stringAt(file, facts.args[0]) === undefined).map(({ file }) => file),
  );
  const sinksIn = (kept: (file: SourceFile) => boolean): Marks => {
    const filesOf = ({ file, facts }: Call): SourceFile[] => [
      file,
      ...facts.args.flatMap((value) => project.typeOf(file, value).atoms).map((atom) => atom.class.file),
    ];
    const calls = factories.filter((call) => filesOf(call).some(kept));
    return reaching(
      project,
      calls.flatMap((call) => argumentsOf(call)),
      'value',
    );
  };
  forms.bound = sinksIn(() => true);
  forms.open = sinksIn((file) => computing.has(file));
  for (const [file, location] of files) {
    readNames(file, location, forms, project);
    for (const owner of CLASS_OPTIONS.some((option) => quotes(file, option, project))
      ? projectClassesIn(file, project)
      : []) {
      forms.bound.set(owner, location);
      if (computing.has(file)) forms.open.set(owner, location);
    }
  }
  withDescendants(forms.bound);
  withDescendants(forms.open);
  return forms;
});

function readNames(file: SourceFile, location: Location, { names, steps }: Forms, project: Project): void {
  for (const name of stringsIn(file)) cached(names, stemOf(name), () => location);
  if (!['property_path', 'choice_label', 'choice_value', 'group_by'].some((option) => quotes(file, option, project))) {
    return;
  }
  for (const line of project.input
    .source(file.path)
    .split('\n')
    .filter((text) => /property_path|choice_label|choice_value|group_by/.test(text))) {
    for (const [, path = ''] of line.matchAll(DOTTED_PATH)) {
      for (const step of path.split(/\W+/)) steps.set(stemOf(step), location);
    }
  }
}

/** Where a form may have a field of one of these names for the class. */
export function findFormField(owner: ClassInfo, spellings: string[], project: Project): Location | undefined {
  const { bound, open, names, steps } = formsOf(project);
  if (bound.size === 0 && steps.size === 0) return undefined;
  const among = (places: Map<string, Location>): Location | undefined =>
    spellings.map((name) => places.get(stemOf(name))).find(Boolean);
  return among(steps) ?? (findMark(bound, owner) && among(names)) ?? findMark(open, owner);
}

export const formField: MethodGuard = (method, _, { project }) => {
  const { name, visibility } = method.facts;
  // A field called `isOpen` reaches `isOpen()` too.
  const location =
    visibility === 'public' ? findFormField(method.owner, [attributeOf(method), name], project) : undefined;
  return location && blocked('form-field', location, `builds a form that may call ${name}() for one of its fields.`);
};
