import { append } from '../../base/maps.js';
import { traceAt, type Trace } from '../../base/trace.js';
import { exactly } from '../../base/word-tables.js';
import { stemOf } from '../../facts/text/references.js';
import { attributeOf } from '../../guards/accessor-names.js';
import { suspected } from '../../guards/evidence.js';
import type { MethodGuard } from '../../guards/guard.js';
import { locate, type Call, type ClassInfo, type SourceFile } from '../../project/model.js';
import { callsNamed, leavesProject } from '../../query/calls.js';
import {
  argumentsOf,
  descendingFrom,
  findInFamily,
  reaching,
  tracesInFamily,
  union,
  withDescendants,
  type ClassTraces,
} from '../../query/class-traces.js';
import { callsInto, declares, dependsOn, isCallInto } from '../../query/libraries.js';
import { optionValues, projectClassesIn, quotes, stringAt, stringsIn } from '../../query/literals.js';
import { perProject } from '../../query/per-project.js';
import type { Project } from '../../query/project.js';
import { isOpen } from '../../types/type.js';
import { component } from './components.js';

/** A form reads and writes its data through the accessors that its fields' names give. */

export const FORM = component('form', 'Form');
export const FORM_TYPES = ['AbstractType', 'FormTypeInterface', 'AbstractTypeExtension'].map(
  (name) => FORM.namespace + name,
);
const CONTROLLER_METHODS = ['createform', 'createformbuilder', 'createnamedbuilder', 'createnamed'];
const FACTORY_METHODS = ['create', 'createbuilder', 'setdata'];
/** Options that name the class of the data or of the choices. */
const CLASS_OPTIONS = ['data_class', 'class', 'choice_label', 'choice_value', 'group_by'];
export const FORM_PATH_OPTIONS = exactly('property_path choice_label choice_value group_by');
const DOTTED_PATH = /^[\w[\]]+(?:\.[\w[\]]+)+$/;

interface Forms {
  /** The classes that are seen to be the data of a form. */
  bound: ClassTraces;
  /** Those of forms that compute the name of a field. */
  open: ClassTraces;
  /** The names in the files that build forms, by stem. */
  names: Map<string, Trace[]>;
  /** The steps of paths such as `address.city`, which lead on to other classes. */
  steps: Map<string, Trace[]>;
}

/** The code that builds forms. */
interface FormCode {
  types: ClassInfo[];
  /** The calls that make a form or give it data. */
  factories: Call[];
  /** The calls that add a field. */
  fields: Call[];
}

function findFormCode(project: Project): FormCode | undefined {
  if (declares(project, FORM)) return undefined;
  // A controller needs to import nothing for these.
  const shortcuts = callsNamed(project, ...CONTROLLER_METHODS).filter((call) => leavesProject(call, project));
  if (shortcuts.length === 0 && !dependsOn(project, FORM)) return undefined;
  const factories = [...shortcuts, ...callsInto(project, FORM.namespace, ...FACTORY_METHODS)];
  const types = [...descendingFrom(project, ...FORM_TYPES).keys()];
  const builders = new Set([...types, ...shortcuts].map(({ file }) => file));
  const mayBeOnBuilder = ({ file, facts }: Call): boolean =>
    builders.has(file) && isOpen(project.typeOf(file, facts.target));
  const fields = callsNamed(project, 'add').filter(
    (call) => call.facts.form === 'method' && (mayBeOnBuilder(call) || isCallInto(FORM.namespace, call, project)),
  );
  return { types, factories, fields };
}

/** The file of a call that makes a form, and those of its type. */
function filesBehind({ file, facts }: Call, project: Project): SourceFile[] {
  const atoms = facts.args.flatMap((value) => project.typeOf(file, value).atoms);
  return [file, ...atoms.map((atom) => atom.class.file)];
}

function dataOf(factories: Call[], project: Project): ClassTraces {
  const values = factories.flatMap((call) => argumentsOf(call));
  return reaching(project, values, 'value');
}

const formsOf = perProject((project): Forms | undefined => {
  const code = findFormCode(project);
  if (!code) return undefined;
  const { types, factories, fields } = code;
  const computed = fields.filter(({ file, facts }) => stringAt(file, facts.args[0]) === undefined);
  const computing = new Set(computed.map(({ file }) => file));
  const ofOpenForms = factories.filter((call) => filesBehind(call, project).some((file) => computing.has(file)));
  const forms: Forms = {
    bound: dataOf(factories, project),
    open: dataOf(ofOpenForms, project),
    names: new Map(),
    steps: new Map(),
  };

  const bound: ClassTraces[] = [];
  const open: ClassTraces[] = [];
  const firstPlaces = new Map([...types, ...factories, ...fields].reverse().map((item) => [item.file, locate(item)]));
  for (const [file, location] of firstPlaces) {
    const trace = traceAt(location, 'possible');
    readNames(file, trace, forms);
    if (!CLASS_OPTIONS.some((option) => quotes(file, option))) continue;
    const named = new Map(projectClassesIn(file, project).map((owner) => [owner, trace]));
    bound.push(named);
    if (computing.has(file)) open.push(named);
  }
  return {
    ...forms,
    bound: withDescendants(union(...bound, forms.bound)),
    open: withDescendants(union(...open, forms.open)),
  };
});

function readNames(file: SourceFile, trace: Trace, { names, steps }: Forms): void {
  for (const stem of new Set(stringsIn(file).map(stemOf))) append(names, stem, trace);
  const paths = optionValues(file, FORM_PATH_OPTIONS).filter((value) => DOTTED_PATH.test(value));
  for (const step of paths.flatMap((path) => path.split(/\W+/))) append(steps, stemOf(step), trace);
}

/** Where a form may have a field of one of these names for the class. */
export function* formFields(owner: ClassInfo, spellings: string[], project: Project): Generator<Trace> {
  const forms = formsOf(project);
  if (!forms) return;
  const among = (places: Map<string, Trace[]>): Trace[] => spellings.flatMap((name) => places.get(stemOf(name)) ?? []);
  yield* among(forms.steps);
  if (findInFamily(forms.bound, owner)) yield* among(forms.names);
  yield* tracesInFamily(forms.open, owner);
}

export const formField: MethodGuard = function* (method, _, { project }) {
  const { name, visibility } = method.facts;
  // A field called `isOpen` reaches `isOpen()` too.
  for (const trace of visibility === 'public' ? formFields(method.owner, [attributeOf(method), name], project) : []) {
    yield suspected('form-field', trace, `builds a form that may call ${name}() for one of its fields.`);
  }
};
