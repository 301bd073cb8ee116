import type { Routes } from './route.js';

export const CONTAINERS: Routes = {
  'field': {
    code: '$box# = new Box#(); $box#->held = $in; $out = $box#->held;',
    declares: 'class Box# { public $held; }',
  },
  'promoted-field': {
    code: '$out = (new Box#($in))->held;',
    declares: 'class Box# { public function __construct(public $held) {} }',
  },
  'computed-field': {
    code: "$box# = new Box#(); $key# = strtolower('HELD'); $box#->$key# = $in; $out = $box#->held;",
    declares: 'class Box# { public $held; }',
  },
  'cloned-holder': {
    code: '$box# = new Box#($in); $copy# = clone $box#; $out = $copy#->held;',
    declares: 'class Box# { public function __construct(public $held) {} }',
  },
  'static-field': { code: 'Box#::$held = $in; $out = Box#::$held;', declares: 'class Box# { public static $held; }' },
  'stdClass': '$box# = new stdClass(); $box#->held = $in; $out = $box#->held;',
  'anonymous-class': '$out = (new class ($in) { public function __construct(public $held) {} })->held;',
  'computed-class': {
    code: "$class# = 'Box' . abs(#); $out = (new $class#($in))->held;",
    declares: 'class Box# { public function __construct(public $held) {} }',
  },
  'reflected-constructor': {
    code: '$out = (new ReflectionClass(Box#::class))->newInstance($in)->held;',
    declares: 'class Box# { public function __construct(public $held) {} }',
  },
  'reflected-read': {
    code: "$out = (new ReflectionProperty(Box#::class, 'held'))->getValue(new Box#($in));",
    declares: 'class Box# { public function __construct(public $held) {} }',
  },
  'reflected-write': {
    code: `$box# = new Box#(); (new ReflectionProperty($box#, 'held'))->setValue($box#, $in);
      $out = $box#->held;`,
    declares: 'class Box# { public $held; }',
  },
  'magic-bag': {
    code: '$bag# = new Bag#(); $bag#->held = $in; $out = $bag#->held;',
    declares: `class Bag# { private array $all = [];
      public function __set($k, $v) { $this->all[$k] = $v; }
      public function __get($k) { return $this->all[$k]; } }`,
  },
  'ArrayAccess': {
    code: "$bag# = new Bag#(); $bag#['k'] = $in; $out = $bag#['k'];",
    declares: `class Bag# implements ArrayAccess { private array $all = [];
      public function offsetSet($k, $v): void { $this->all[$k] = $v; }
      public function offsetGet($k): mixed { return $this->all[$k]; }
      public function offsetExists($k): bool { return true; }
      public function offsetUnset($k): void {} }`,
  },
  'IteratorAggregate': {
    code: 'foreach (new Bag#([$in]) as $out) { NEXT }',
    declares: `class Bag# implements IteratorAggregate { public function __construct(private array $all) {}
      public function getIterator(): Iterator { return new ArrayIterator($this->all); } }`,
  },
  'ArrayObject': '$all# = new ArrayObject(); $all#->append($in); $out = $all#[0];',
  'ArrayObject-subclass': {
    code: '$out = (new Bag#([$in]))->getArrayCopy()[0];',
    declares: 'class Bag# extends ArrayObject {}',
  },
  'ArrayIterator': '$out = (new ArrayIterator([$in]))->current();',
  'LimitIterator': '$out = iterator_to_array(new LimitIterator(new ArrayIterator([$in])))[0];',
  'CallbackFilterIterator':
    'iterator_count(new CallbackFilterIterator(new ArrayIterator([$in]), function ($out) { NEXT }));',
  'SplQueue': '$all# = new SplQueue(); $all#->enqueue($in); $out = $all#->dequeue();',
  'SplStack': '$all# = new SplStack(); $all#[] = $in; $out = $all#->top();',
  'SplFixedArray': '$out = SplFixedArray::fromArray([$in])[0];',
  'SplPriorityQueue': '$all# = new SplPriorityQueue(); $all#->insert($in, 1); $out = $all#->extract();',
  'SplObjectStorage': '$all# = new SplObjectStorage(); $all#->attach($in); foreach ($all# as $out) { NEXT }',
  'WeakMap-key': '$all# = new WeakMap(); $all#[$in] = 1; foreach ($all# as $out => $n#) { NEXT }',
  'WeakMap-value': '$all# = new WeakMap(); $key# = new stdClass(); $all#[$key#] = $in; $out = $all#[$key#];',
  'WeakReference': '$out = WeakReference::create($in)->get();',
};
