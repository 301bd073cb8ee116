import type { Routes } from './route.js';

export const CALLS: Routes = {
  'assignment': '$out = $in;',
  'function': { code: '$out = pass#($in);', declares: 'function pass#($v) { return $v; }' },
  'typed-function': { code: '$out = pass#($in);', declares: 'function pass#(object $v): mixed { return $v; }' },
  'function-body': { code: 'take#($in);', declares: 'function take#($out) { NEXT }' },
  'variadic': { code: '$out = pass#(1, $in);', declares: 'function pass#(...$all) { return $all[1]; }' },
  'named-argument': { code: '$out = pass#(v: $in);', declares: 'function pass#($n = 0, $v = null) { return $v; }' },
  'spread-arguments': { code: '$out = pass#(...[1, $in]);', declares: 'function pass#($n, $v) { return $v; }' },
  'func_get_args': { code: '$out = pass#($in);', declares: 'function pass#() { return func_get_args()[0]; }' },
  'method': {
    code: '$out = (new Relay#())->pass($in);',
    declares: 'class Relay# { public function pass($v) { return $v; } }',
  },
  'static-method': {
    code: '$out = Relay#::pass($in);',
    declares: 'class Relay# { public static function pass($v) { return $v; } }',
  },
  'computed-method': {
    code: "$verb# = 'pa' . strtolower('SS'); $out = (new Relay#())->$verb#($in);",
    declares: 'class Relay# { public function pass($v) { return $v; } }',
  },
  'computed-static-class': {
    code: "$class# = 'Relay#'; $out = $class#::pass($in);",
    declares: 'class Relay# { public static function pass($v) { return $v; } }',
  },
  'closure': '$f# = function ($v) { return $v; }; $out = $f#($in);',
  'closure-body': '$f# = function ($out) { NEXT }; $f#($in);',
  'closure-use': '$f# = function () use ($in) { return $in; }; $out = $f#();',
  'arrow-function': '$f# = fn () => $in; $out = $f#();',
  'returned-closure': { code: '$out = delay#($in)();', declares: 'function delay#($v) { return fn () => $v; }' },
  'callback-parameter': {
    code: 'with#($in, function ($out) { NEXT });',
    declares: 'function with#($v, callable $f) { $f($v); }',
  },
  'bound-closure': '$out = (function () { return $this; })->call($in);',
  'string-callable': { code: "$f# = 'pass#'; $out = $f#($in);", declares: 'function pass#($v) { return $v; }' },
  'static-string-callable': {
    code: "$f# = 'Relay#::pass'; $out = $f#($in);",
    declares: 'class Relay# { public static function pass($v) { return $v; } }',
  },
  'array-callable': {
    code: "$f# = [new Relay#(), 'pass']; $out = $f#($in);",
    declares: 'class Relay# { public function pass($v) { return $v; } }',
  },
  'static-array-callable': {
    code: "$f# = [Relay#::class, 'pass']; $out = $f#($in);",
    declares: 'class Relay# { public static function pass($v) { return $v; } }',
  },
  'first-class-function': { code: '$f# = pass#(...); $out = $f#($in);', declares: 'function pass#($v) { return $v; }' },
  'first-class-method': {
    code: '$f# = (new Relay#())->pass(...); $out = $f#($in);',
    declares: 'class Relay# { public function pass($v) { return $v; } }',
  },
  'fromCallable': {
    code: "$out = Closure::fromCallable('pass#')->__invoke($in);",
    declares: 'function pass#($v) { return $v; }',
  },
  'invokable': {
    code: '$f# = new Relay#(); $out = $f#($in);',
    declares: 'class Relay# { public function __invoke($v) { return $v; } }',
  },
  'call_user_func': { code: "$out = call_user_func('pass#', $in);", declares: 'function pass#($v) { return $v; }' },
  'call_user_func_array': {
    code: "$out = call_user_func_array([new Relay#(), 'pass'], [$in]);",
    declares: 'class Relay# { public function pass($v) { return $v; } }',
  },
  'callable-in-array': "$all# = ['k' => function ($out) { NEXT }]; $all#['k']($in);",
  'callable-in-field': {
    code: '$box# = new Box#(); $box#->held = fn ($v) => $v; $out = ($box#->held)($in);',
    declares: 'class Box# { public $held; }',
  },
  'listeners': {
    code: '$bus# = new Bus#(); $bus#->on(function ($out) { NEXT }); $bus#->emit($in);',
    declares: `class Bus# { private array $all = [];
      public function on(callable $f) { $this->all[] = $f; }
      public function emit(...$values) { foreach ($this->all as $f) $f(...$values); } }`,
  },
  '__call': {
    code: '$out = (new Relay#())->any($in);',
    declares: 'class Relay# { public function __call($m, $all) { return $all[0]; } }',
  },
  '__callStatic': {
    code: '$out = Relay#::any($in);',
    declares: 'class Relay# { public static function __callStatic($m, $all) { return $all[0]; } }',
  },
  'reflected-method': {
    code: "$out = (new ReflectionMethod(Relay#::class, 'pass'))->invoke(new Relay#(), $in);",
    declares: 'class Relay# { public function pass($v) { return $v; } }',
  },
  'reflected-function': {
    code: "$out = (new ReflectionFunction('pass#'))->invokeArgs([$in]);",
    declares: 'function pass#($v) { return $v; }',
  },
};
