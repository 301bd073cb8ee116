import { describe, expect, test } from 'vitest';
import { locateText } from '../../src/facts/text/references.js';
import { encodedVariables, read, spelled } from '../support/texts.js';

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
    ["{{\n # the editor's choice, a.b\n story.getLead() ~ ' | ' }}", ['story.getLead()']],
    ['{% verbatim %}{# {{ a.b }}{%- endverbatim %}{{ story.lead }}{# c #}', ['story.lead']],
    ['{% verbatim %}{{ story.lead }}', ['story.lead']],
    ['{# never closed {{ story.lead', ['story.lead']],
  ])('%j has the attributes %j', (text, expected) => {
    expect(spelled(read('page.twig', text).attributes)).toEqual(expected);
  });

  test.each([
    ['{% for key, story in page.stories %}{% set item = story %}{{ item|json_encode }}', ['page.stories']],
    ['{{ {first: story, second: page.lead}|json_encode }}', ['story', 'page.lead']],
    ['{{ rows|slice(0, size)|merge([extra])|json_encode }}', ['rows', 'extra']],
    ['{{ rows|filter(row => row.open)|json_encode }}', ['rows']],
    ['{{ rows|map(row => {row: row})|json_encode }}', ['rows']],
    ['{{ rows|map(row => row.name)|json_encode }}', ['row.name']],
    ['{{ rows|length|json_encode }}{{ title ~ 1|json_encode }}', []],
    ['{{ (open ? rows[index] : spare)|json_encode }}', ['rows', 'spare']],
    ['{% macro show(item) %}{{ item|json_encode }}{% endmacro %}{{ _self.show(story) }}', ['story']],
    ["{{ include('a', {'item': story}) }}{{ item|json_encode }}", ['story']],
  ])('%j encodes %j', (text, expected) => {
    expect(encodedVariables('page.twig', text)).toEqual(expected);
  });

  test('every item of a long list is encoded', () => {
    const names = Array.from({ length: 200 }, (_, n) => `story${n}`);
    expect(encodedVariables('page.twig', `{{ [${names.join(', ')}]|json_encode }}`)).toEqual(names);
  });

  test('a member that is chosen at run time marks its object', () => {
    const { computed } = read('page.twig', "{{ attribute(row, 'get' ~ column) }}{{ page.row.(column) }}");
    expect(computed.map(({ name }) => name)).toEqual(['row', 'page.row']);
  });

  test('a reference knows its line', () => {
    const [reference] = read('page.twig', '{# a\r\nb #}\r\n{{ "text"\r\n~ story.lead }}').attributes.get('lead') ?? [];
    expect(reference && locateText(reference)).toEqual({ path: 'page.twig', line: 4 });
  });
});
