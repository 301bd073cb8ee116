<?php
$total = -$a ** 2 + (int) $b * 3 . 'x' <=> $c ?? $d ?: !$e instanceof Cart;
$ok = $a and $b or @$c xor $d = $e && ~$f | $g << 2;
[$first, [, $second], ['k' => &$third]] = $rows;
list($x, list($y)) = $rows;
$copy = &$cart->lines()[0]->{'a' . $b}->$c;
$n += $i++ - --$j % 1_000;
$m ??= Cart::$all['a']::make(...)(1)::class;
Cart::$$name = Cart::{$key} . Cart::$method() . static::LIMIT . $$a . ${'b'};
$f = static fn &(int $x): ?iterable => yield $x => $y;
$g = #[Pure] function ($a) use (&$total, $ok,): iterable { yield from $a; yield; };
$h = match (true) { $a, $b, => 1, default => throw new Error('no'), };
$i = new Cart()->total + (new $class['a']->b(1))->c + new ($name . 'X');
$j = clone ($a ?? $b)->c;
$k = isset($a['b'], $c->d,) || empty($e) ? include "$dir/a.php" : eval('return 1;');
$l = $a instanceof ($b->c()) && print __LINE__;
$s = "a $b c {$d->e()['f']} $g[0] $g[-1] $g[key] $g[$h] $i->j $i?->k ${l} ${m['n']} ${$o} \x41\u{e9}\$\"";
$t = <<<TEXT
    one $a
      two {$b[<<<'KEY'
        inner
        KEY]}

    TEXT . b'it\'s' . `ls $dir` . <<<"EMPTY"
EMPTY;
'strlen'('a') . [1, ...$b][0] . "x"[0] . LIMIT[0];
exit(1);
