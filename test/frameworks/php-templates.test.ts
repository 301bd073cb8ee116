import { describe, expect, test } from 'vitest';
import { encodedVariables, read, spelled } from '../support/texts.js';

describe('engines with PHP expressions', () => {
  test.each([
    ['a.blade.php', '{{ $a?->getLead() }} <x-b :c="$a->isOpen ()"/> {{-- $a->getYear() --}}', ['getlead', 'isopen']],
    ['a.blade.php', "{{ Story::getLead() }} {{ $list->map('getYear') }} {{ $a->isOpen }}", ['getlead', 'getyear']],
    ['a.latte', '{* {$a->getYear()} *}<p n:if="$a->hasLead()">', ['haslead']],
    ['a.tpl', '{$a->setLead("x")}{book->getTitle}', ['setlead', 'gettitle']],
    ['a.html', '<!-- note -->getLead() <script>document.getElementById("a")</script>', []],
    ['a.tpl', '{literal}a{* {$a->getYear()}{/literal}{$a->getLead()}{* b *}', ['getlead']],
    ['a.tpl', 'a{*zoom:1}<{$a->getLead()}><{* b *}>', ['getlead']],
    ['a.latte', '<style n:syntax="off">a{* }</style>{$a->getLead()}{* b *}', ['getlead']],
    ['a.blade.php', '@verbatim {{-- $a->getYear() @endverbatim {{ $a->getLead() }} {{-- b --}}', ['getlead']],
    ['a.blade.php', "@php $b = '{{--'; $a->getLead(); @endphp {{-- b --}} @{{ $a->getYear() }}", ['getlead']],
    ['a.blade.php', '@verbatim <?= $a->getLead() ?> @endverbatim', ['getlead']],
    ['a.mustache', '{{#story}}{{{ getTitle }}}{{/story}}', ['gettitle']],
  ])('%s with %j names %j', (path, text, expected) => {
    const { calls, methods } = read(path, text);
    expect([...new Set([...calls.keys(), ...methods.keys()])]).toEqual(expected);
  });

  test('a property is quiet where a missing one is no error', () => {
    const { properties } = read('a.blade.php', '{{ $a->b }} {{ $c->d->e ?? 1 }} @isset($f->g) @if (!empty($h->i))');
    expect(spelled(properties)).toEqual(['a.b', 'c.d?', 'd.e?', 'f.g?', 'h.i?']);
  });

  test.each([
    ['a.blade.php', "@json(['first' => $story, 'second' => $page->lead], $flags)", ['story', 'page.lead']],
    [
      'a.blade.php',
      '@foreach ($rows as $key => $row) @json($row) {{ Js::from($page->getMenu()) }}',
      ['page.getMenu', 'rows'],
    ],
    ['a.blade.php', "@php $map['pin'] = $store; $size = $other; @endphp @js($map)", ['store']],
    ['a.blade.php', '<x-map :main-pin="$store" :zoom="$zoom"/> @json($mainPin)', ['store']],
    ['a.blade.php', "@each('cell', $rows, 'row') {!! $row->toJson() !!}", ['rows']],
    ['a.blade.php', "@json([count($rows), $rows->pluck('name')])", []],
    ['a.blade.php', '@json($rows->map(fn ($row) => [$row]))', ['rows']],
    ['a.tpl', '{foreach from=$rows item=row}{assign var=cell value=$row}{$cell|@reverse|json_encode}', ['rows']],
    ['a.latte', '{var $pin = $store}<p>{$title}</p><script>draw({$pin})</script>', ['store']],
  ])('%s with %j encodes %j', (path, text, expected) => {
    expect(encodedVariables(path, text)).toEqual(expected);
  });

  test('a member that is chosen at run time marks its object', () => {
    const { computed } = read('a.blade.php', '{{ $row->$column }} {{ $page->getRow()?->{$column} }}');
    expect(computed.map(({ name }) => name)).toEqual(['row', 'page.getRow']);
  });
});
