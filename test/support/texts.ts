import { readTextFile } from '../../src/facts/text/read-text.js';
import { References, type MemberReference } from '../../src/facts/text/references.js';
import { FRAMEWORKS } from '../../src/frameworks/index.js';

export function read(path: string, text: string): References {
  const references = new References();
  readTextFile({ path, text }, FRAMEWORKS, references);
  return references;
}

/** One file for each reader, with every construct that it knows. */
export const SAMPLES: Record<string, string> = {
  'page.twig': `{# note #}{% import 'forms.twig' as forms %}{% for key, story in page.stories %}
    {{ forms.input('a') }} {{ story.getTitle()|default("x #{story.year}") }} {{ {a: {b: 1}}|json_encode }}
    {{ attribute(story, 'lead', [1]) }} {{ story.(field) }} {% do {name, email} = user %} {{ rows|column('sum') }}
    {% verbatim %}{# {% endverbatim %}{% set all = rows|map(row => {row: row})|merge([story]) %}
    {% macro cell(a, b) %}{% endfor %}`,
  'page.blade.php': `{{-- note --}}@foreach ($page->stories as $key => $story) {{ $story?->getTitle() }} {{ $story->lead ?? 'getLead' }}
    @json($story) {{ $story->{$field} }} @isset($story->year) <!-- x --> @endforeach
    @verbatim {{-- @endverbatim @php $a = [$story]; @endphp @{{ a }} <x-b :c="$a"/> @each('a', $a, 'b')`,
  'page.tpl': '{* note *}{foreach $stories as $story}{$story->getTitle()|json_encode} {book->isOpen}{/foreach}',
  'page.mustache': '{{#story}}{{{ getTitle }}} {{author.name}}{{/story}}',
  'services.yaml': `# note\nservices:\n  ledger:\n    class: App\\Ledger\n    lazy: true\n    properties: { zone: UTC }\n    calls: [[setClock, ['@clock']]]\n'App\\Loan':\n  type: entity
resources:\n  App\\Post: ~\nmarking_store:\n  property: state`,
  'mapping.xml': `<!-- note --><doctrine-mapping><entity name="App\\Loan"><id name="id"/></entity>
    <service id="App\\Ledger" lazy="true"><call method="setClock"/><property name="zone"/></service><class name="App\\Post" property-path="a.b"/></doctrine-mapping>`,
  'routes.json': '{"handler": "App\\\\Post::getTitle", "check": "isOpen"}',
};

export function spelled(references: Map<string, MemberReference[]>): string[] {
  return [...references.values()]
    .flat()
    .map(({ receiver, name, called, quiet }) => `${receiver}.${name}${called ? '()' : ''}${quiet ? '?' : ''}`);
}

/** The variables that the encoded values of a template come from, through the names that it binds. */
export function encodedVariables(path: string, text: string): string[] {
  const { encoded, bindings } = read(path, text);
  const withoutFilters = (chain: string): string => chain.replace(/\.\|[\w()]+/g, '');
  const chains = new Set(encoded.map(({ name }) => withoutFilters(name)));
  for (const chain of chains) {
    for (const source of bindings.get(chain)?.flatMap(({ sources }) => sources()) ?? []) {
      chains.add(withoutFilters(source));
    }
  }
  return [...chains].filter((chain) => chain && !bindings.has(chain) && !chain.endsWith(')'));
}
