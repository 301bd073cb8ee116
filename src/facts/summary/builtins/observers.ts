import { byWord } from '../../../base/word-tables.js';
import { NULL, UNKNOWN, type ObservationKind, type Value } from '../../facts.js';
import { shortName } from '../../type-ref.js';
import { recordCallable, recordNamedMethod } from '../calls/named-methods.js';
import { recordChanges } from '../expressions/cloning.js';
import { widenVariables } from '../expressions/places.js';
import { inspect } from '../expressions/strings.js';
import { sendTo } from '../state/channels.js';
import { observe } from '../state/observations.js';
import type { Scope } from '../state/scope.js';

/** What PHP's own functions look at. */

export const OBSERVERS = byWord<ObservationKind>([
  ['json_encode http_build_query', 'json'],
  ['get_object_vars', 'vars'],
  ['array_walk array_walk_recursive reset current next end key', 'foreach'],
  ['get_mangled_object_vars', 'cast'],
  ['get_class_vars', 'reflect-properties'],
  ['get_class_methods', 'reflect-methods'],
  ['var_dump print_r var_export debug_zval_dump', 'dump'],
  ['serialize igbinary_serialize', 'serialize'],
]);

/** These store a text or load it, and do not look at it. */
const STORES_TEXT =
  /^(?:unserialize|file_put_contents|fwrite|fputs|apcu?_\w+|shmop_write|msg_send|is_\w+|array_\w+|define)$/;

export function observeBuiltin(scope: Scope, name: string, args: Value[], offset: number): void {
  const { recorder } = scope;
  const first = args[0] ?? UNKNOWN;
  const second = args[1] ?? UNKNOWN;
  const kind = OBSERVERS.get(name);
  if (kind) {
    for (const value of kind === 'dump' && name.endsWith('dump') ? args : [first]) {
      observe(scope, kind, value, `${name}()`, offset);
    }
  }
  if (recorder.serializes && !STORES_TEXT.test(name)) inspect(scope, args, offset);
  switch (name) {
    case 'sort':
    case 'rsort':
    case 'asort':
    case 'arsort':
    case 'max':
    case 'min':
      return observe(scope, 'ordering', recorder.union(first, recorder.element(first)), `${name}()`, offset);
    case 'array_walk':
    case 'array_walk_recursive':
      return observe(scope, 'foreach-reference', first, `${name}()`, offset);
    case 'apcu_store':
    case 'apcu_add':
      return observe(scope, 'serialize', second, `${name}()`, offset);
    case 'property_exists':
      return observe(scope, 'property-check', first, 'property_exists()', offset, { name: second });
    case 'clone':
      return args.length > 1 ? recordChanges(scope, recorder.add(['copy', first]), second, offset) : undefined;
    case 'is_callable':
      return recordCallable(scope, first, offset);
    case 'method_exists':
      return void recordNamedMethod(scope, 'check', first, second, offset);
    case 'array_column':
      for (const column of args.slice(1)) {
        if (column !== NULL) {
          observe(scope, 'column', recorder.element(first), 'array_column()', offset, { name: column });
        }
      }
      return;
    case 'mysqli_fetch_object':
    case 'pg_fetch_object':
      return observe(scope, 'reflect-properties', recorder.unionOf(args.slice(1)), `${name}()`, offset);
    case 'define': {
      const constant = spelledName(scope, first);
      return constant === undefined ? undefined : sendTo(scope, `const ${shortName(constant)}`, second);
    }
    case 'extract':
      recorder.facts.globals.push(['exposed', '', recorder.element(first)]);
      return widenVariables(scope, recorder.element(first));
    case 'class_alias': {
      const original = spelledName(scope, first);
      const alias = spelledName(scope, second);
      if (original && alias) recorder.facts.aliases.push([original, alias]);
      return;
    }
    default:
  }
}

function spelledName({ recorder }: Scope, value: Value): string | undefined {
  const term = recorder.term(value);
  return term[0] === 'className' || term[0] === 'string' ? term[1].replace(/^\\/, '') : undefined;
}
