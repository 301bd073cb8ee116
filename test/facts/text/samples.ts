import { readTextFile } from '../../../src/facts/text/read-text.js';
import { References } from '../../../src/facts/text/references.js';
import { FRAMEWORKS } from '../../../src/frameworks/index.js';

export function read(path: string, text: string): References {
  const references = new References();
  readTextFile({ path, text }, FRAMEWORKS, references);
  return references;
}

/** One file for each reader, with every construct that it knows. */
export const SAMPLES: Record<string, string> = {
  'page.twig': `{# note #}{% import 'forms.twig' as forms %}{% for key, story in page.stories %}
    {{ forms.input('a') }} {{ story.getTitle()|default("x #{story.year}") }} {{ {a: {b: 1}}|json_encode }}
    {{ attribute(story, 'lead', [1]) }} {{ story.(field) }} {% do {name, email} = user %} {{ rows|column('sum') }}{% endfor %}`,
  'page.blade.php': `{{-- note --}}@foreach ($page->stories as $key => $story) {{ $story?->getTitle() }} {{ $story->lead ?? 'getLead' }}
    @json($story) {{ $story->{$field} }} @isset($story->year) <!-- x --> @endforeach`,
  'page.tpl': '{* note *}{foreach $stories as $story}{$story->getTitle()|json_encode} {book->isOpen}{/foreach}',
  'page.mustache': '{{#story}}{{{ getTitle }}} {{author.name}}{{/story}}',
  'services.yaml': `# note\nservices:\n  ledger:\n    class: App\\Ledger\n    lazy: true\n    properties: { zone: UTC }\n    calls: [[setClock, ['@clock']]]\n'App\\Loan':\n  type: entity
resources:\n  App\\Post: ~\nmarking_store:\n  property: state`,
  'mapping.xml': `<!-- note --><doctrine-mapping><entity name="App\\Loan"><id name="id"/></entity>
    <service id="App\\Ledger" lazy="true"><call method="setClock"/><property name="zone"/></service><class name="App\\Post" property-path="a.b"/></doctrine-mapping>`,
  'routes.json': '{"handler": "App\\\\Post::getTitle", "check": "isOpen"}',
};
