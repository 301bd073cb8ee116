import { describe, expect, test } from 'vitest';
import { locateText, type MemberReference } from '../../../src/facts/text/references.js';
import { read } from './samples.js';

function spelled(references: Map<string, MemberReference[]>): string[] {
  return [...references.values()]
    .flat()
    .map(({ receiver, name, called, quiet }) => `${receiver}.${name}${called ? '()' : ''}${quiet ? '?' : ''}`);
}

describe('Twig', () => {
  test.each([
    ['{{ story.author.name }}', ['story.author', 'author.name']],
    ['{% if story?.getLead ( ) %}', ['story.getLead()']],
    ['{{ story\n  .lead }}', ['story.lead']],
    ['story.lead {# {{ story.year }} #}', []],
    ['{{ "a.b" ~ \'}} c.d\' ~ story.lead }}', ['story.lead']],
    ['{{ "#{story.lead("x").text}" }}', ['story.lead()', '.text']],
    ['{{ {a: {b: 1}} ~ story.lead }}', ['story.lead']],
    ['{% for page in first..last %}', []],
    ['{{ a.b is not defined }}{{ c.d ?? 1 }}{{ e.f.g|default(1) }}', ['a.b?', 'c.d?', 'e.f?', 'f.g?']],
    [
      "{{ attribute(story, 'lead') }}{{ attribute(page.story, 'year', []) }}{{ story.('text') }}",
      ['story.lead', 'page.story', 'story.year()', 'story.text'],
    ],
    ['{% do {name, email} = user %}', ['.name', '.email']],
    [
      "{% import 'forms.twig' as forms %}{{ forms.input(_self.label(), page.forms.size()) }}",
      ['page.forms', 'forms.size()'],
    ],
    ["{{ it's open }}{{ story.lead }}", ['story.lead']],
    ["{{ a # it's a comment\n }}{{ story.lead }}{{ 'b' }}", ['story.lead']],
    ['{# never closed {{ story.lead', ['story.lead']],
  ])('%j has the attributes %j', (text, expected) => {
    expect(spelled(read('page.twig', text).attributes)).toEqual(expected);
  });

  test('an encoded value is traced through loops and assignments', () => {
    const { encoded } = read(
      'page.twig',
      '{% for key, story in page.stories %}{% set item = story %}{{ item|json_encode }}{{ page.item | json_encode }}',
    );
    expect(encoded.map(({ origins }) => origins)).toEqual([['item', 'story', '.stories'], ['.item']]);
  });

  test('each value of an encoded hash counts', () => {
    expect(
      read('page.twig', '{{ {first: story, second: page.lead}|json_encode }}').encoded.map(({ name }) => name),
    ).toEqual(['story', '.lead']);
  });

  test('a member that is chosen at run time marks its object', () => {
    const { computed } = read('page.twig', "{{ attribute(row, 'get' ~ column) }}{{ page.row.(column) }}");
    expect(computed.map(({ origins }) => origins)).toEqual([['row'], ['.row']]);
  });

  test('a reference knows its line', () => {
    const [reference] = read('page.twig', '{# a\r\nb #}\r\n{{ "text"\r\n~ story.lead }}').attributes.get('lead') ?? [];
    expect(reference && locateText(reference)).toEqual({ path: 'page.twig', line: 4 });
  });
});

describe('engines with PHP expressions', () => {
  test.each([
    ['a.blade.php', '{{ $a?->getLead() }} <x-b :c="$a->isOpen ()"/> {{-- $a->getYear() --}}', ['getlead', 'isopen']],
    ['a.blade.php', "{{ Story::getLead() }} {{ $list->map('getYear') }} {{ $a->isOpen }}", ['getlead', 'getyear']],
    ['a.latte', '{* {$a->getYear()} *}<p n:if="$a->hasLead()">', ['haslead']],
    ['a.tpl', '{$a->setLead("x")}{book->getTitle}', ['setlead', 'gettitle']],
    ['a.html', '<!-- note -->getLead() <script>document.getElementById("a")</script>', []],
    ['a.mustache', '{{#story}}{{{ getTitle }}}{{/story}}', ['gettitle']],
  ])('%s with %j names %j', (path, text, expected) => {
    expect([...read(path, text).methods.keys()]).toEqual(expected);
  });

  test('a property is quiet where a missing one is no error', () => {
    const { properties } = read('a.blade.php', '{{ $a->b }} {{ $c->d->e ?? 1 }} @isset($f->g) @if (!empty($h->i))');
    expect(spelled(properties)).toEqual(['a.b', 'c.d?', 'd.e?', 'f.g?', 'h.i?']);
  });

  test('each value of an encoded array counts', () => {
    expect(
      read('a.blade.php', "@json(['first' => $story, 'second' => $page->lead])").encoded.map(({ name }) => name),
    ).toEqual(['story', '.lead']);
  });

  test('encoded and chosen values are traced through loops', () => {
    const { encoded, computed } = read(
      'a.blade.php',
      '@foreach ($rows as $key => $row) @json($row) {{ $row->$column }} {{ Js::from($page->getMenu()) }}',
    );
    expect(encoded.map(({ origins }) => origins)).toEqual([['row', 'rows'], ['.getMenu']]);
    expect(computed.map(({ origins }) => origins)).toEqual([['row', 'rows']]);
  });
});
