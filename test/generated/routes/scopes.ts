import type { Routes } from './route.js';

export const SCOPES: Routes = {
  'yield': { code: 'foreach (each#($in) as $out) { NEXT }', declares: 'function each#($v) { yield $v; }' },
  'yield-key': { code: '$out = each#($in)->key();', declares: 'function each#($v) { yield $v => 1; }' },
  'yield-from': { code: '$out = each#($in)->current();', declares: 'function each#($v) { yield from [$v]; }' },
  'generator-send': { code: 'take#()->send($in);', declares: 'function take#() { $out = yield; NEXT }' },
  'generator-return': {
    code: '$out = each#($in)->getReturn();',
    declares: 'function each#($v) { yield from []; return $v; }',
  },
  'include-reads': { code: "$shared# = $in; include __DIR__ . '/included#.php';", includes: '$out = $shared#; NEXT' },
  'include-writes': {
    code: "$shared# = $in; include __DIR__ . '/included#.php'; $out = $left#;",
    includes: '$left# = $shared#;',
  },
  'include-returns': {
    code: "$shared# = $in; $out = require __DIR__ . '/included#.php';",
    includes: 'return $shared#;',
  },
  'include-returns-closure': {
    code: "$out = (require __DIR__ . '/included#.php')($in);",
    includes: 'return fn ($v) => $v;',
  },
  'view': {
    code: "render#('included#', ['shared#' => $in]);",
    declares: 'function render#($view, array $all) { extract($all); include __DIR__ . "/$view.php"; }',
    includes: '$out = $shared#; NEXT',
  },
  'global': {
    code: 'keep#($in); $out = kept#();',
    declares: `function keep#($v) { global $held#; $held# = $v; } function kept#() { global $held#;
      return $held#; }`,
  },
  'GLOBALS': {
    code: "$GLOBALS['held#'] = $in; $out = kept#();",
    declares: 'function kept#() { global $held#; return $held#; }',
  },
  'superglobal': {
    code: "$_SERVER['held#'] = $in; $out = kept#();",
    declares: "function kept#() { return $_SERVER['held#']; }",
  },
  'static-variable': {
    code: 'keep#($in); $out = keep#();',
    declares: 'function keep#($v = null) { static $held; return $held ??= $v; }',
  },
  'constant': "define('HELD#', $in); $out = HELD#;",
  'variable-variable': "$key# = 'held#'; $$key# = $in; $out = $held#;",
  'reference': '$out = null; $alias# = &$out; $alias# = $in;',
  'reference-parameter': { code: 'fill#($out, $in);', declares: 'function fill#(&$slot, $v) { $slot = $v; }' },
  'reference-capture': '$out = null; (function ($v) use (&$out) { $out = $v; })($in);',
  'reference-element': '$all# = [null]; foreach ($all# as &$slot#) $slot# = $in; $out = $all#[0];',
  'exception': {
    code: 'try { throw new Failure#($in); } catch (Exception $e#) { $out = $e#->held; }',
    declares: 'class Failure# extends Exception { public function __construct(public $held) {} }',
  },
  'previous-exception': {
    code: "$out = (new Exception('', 0, new Failure#($in)))->getPrevious()->held;",
    declares: 'class Failure# extends Exception { public function __construct(public $held) {} }',
  },
  'exception-handler': {
    code: 'set_exception_handler(function ($e) { $out = $e->held; NEXT }); throw new Failure#($in);',
    declares: 'class Failure# extends Exception { public function __construct(public $held) {} }',
  },
  'shutdown-closure': 'register_shutdown_function(function ($out) { NEXT }, $in);',
  'shutdown-named': { code: "register_shutdown_function('take#', $in);", declares: 'function take#($out) { NEXT }' },
};
