import { anyOf, byWord } from '../../../base/word-tables.js';
import { takesObjects } from '../../builtins/signatures.js';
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
  ['json_encode', 'json'],
  ['http_build_query', 'walk'],
  ['get_object_vars', 'vars'],
  ['array_walk array_walk_recursive reset current pos next prev end key', 'foreach'],
  ['get_mangled_object_vars settype', 'cast'],
  ['get_class_vars', 'reflect-properties'],
  ['get_class_methods', 'reflect-methods'],
  ['var_dump print_r var_export debug_zval_dump', 'dump'],
  ['serialize igbinary_serialize msgpack_pack msgpack_serialize', 'serialize'],
]);

/** These store a text or load it, and do not look at it. */
const STORES_TEXT =
  /^(?:unserialize|file_put_contents|fwrite|fputs|apcu?_\w+|shmop_write|msg_send|is_\w+|array_\w+|define)$/;

/**
 * Of the functions that take an object or a callable, these look only at its class, identity or text, give a callback
 * only scalars, or have a rule for their result.
 */
const HAS_RULE = anyOf([
  /^(?:is_\w+|ctype_\w+|\w+val|get(?:_parent)?_class|gettype|get_debug_type|spl_object_\w+|assert(?:_options)?)$/,
  /^(?:[fs]?printf|[fs]scanf|pack|pow|file_put_contents|filter_var|in_array|(?:de|in)flate_init|\w*import\w*)$/,
  /^(?:array_\w+|u[ak]?sort|iterator_\w+|\w+_func(?:_array)?|forward_static_call\w*|\w*register_\w+_function)$/,
  /^(?:\w+_callback|\w+_handler|\w+_handler_install|spl_autoload_\w+|\w+_loader|\w+_function|curl_\w+_setopt)$/,
  /^(?:mysqli_\w+|pg_\w+|ldap_\w+|apcu_\w+|msg_receive)$/,
]);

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
    case 'mb_convert_variables':
      return observe(scope, 'foreach-reference', recorder.unionOf(args), `${name}()`, offset);
    case 'apcu_store':
    case 'apcu_add':
    case 'apcu_entry':
    case 'msg_send':
    case 'shm_put_var':
      return observe(scope, 'serialize', recorder.unionOf(args), `${name}()`, offset);
    case 'curl_setopt':
    case 'curl_setopt_array':
      return observe(scope, 'walk', args.at(-1) ?? UNKNOWN, `${name}()`, offset);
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
      return widenVariables(scope, recorder.element(first));
    case 'class_alias': {
      const original = spelledName(scope, first);
      const alias = spelledName(scope, second);
      if (original && alias) recorder.facts.aliases.push([original, alias]);
      return;
    }
    default:
      if (kind || !takesObjects(name) || HAS_RULE.test(name)) return;
      for (const value of args) observe(scope, 'unread', value, `${name}()`, offset);
  }
}

function spelledName({ recorder }: Scope, value: Value): string | undefined {
  const term = recorder.term(value);
  return term[0] === 'className' || term[0] === 'string' ? term[1].replace(/^\\/, '') : undefined;
}
