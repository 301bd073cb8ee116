import type { Routes } from './route.js';

export const INHERITANCE: Routes = {
  'override': {
    code: '$out = run#(new Child#(), $in);',
    declares: `class Base# { public function pass($v) { return null; } }
      class Child# extends Base# { public function pass($v) { return $v; } }
      function run#(Base# $relay, $v) { return $relay->pass($v); }`,
  },
  'interface': {
    code: 'run#(new Sink#(), $in);',
    declares: `interface Port# { public function take($v); }
      class Sink# implements Port# { public function take($out) { NEXT } }
      function run#(Port# $port, $v) { $port->take($v); }`,
  },
  'parent-constructor': {
    code: '$out = (new Child#($in))->held;',
    declares: `class Base# { public function __construct(public $held) {} }
      class Child# extends Base# { public function __construct($v) { parent::__construct($v); } }`,
  },
  'trait': {
    code: '$out = (new Relay#())->pass($in);',
    declares: 'trait Passes# { public function pass($v) { return $v; } } class Relay# { use Passes#; }',
  },
  'trait-alias': {
    code: '$out = (new Relay#())->hand($in);',
    declares: `trait Passes# { public function pass($v) { return $v; } }
      class Relay# { use Passes# { pass as hand; } }`,
  },
  'late-static-call': {
    code: '$out = Child#::run($in);',
    declares: `class Base# { public static function run($v) { return static::pass($v); } }
      class Child# extends Base# { public static function pass($v) { return $v; } }`,
  },
  'late-static-new': {
    code: '$out = Child#::of($in)->held;',
    declares: `class Base# { public static function of($v) { return new static($v); } }
      class Child# extends Base# { public function __construct(public $held) {} }`,
  },
};
