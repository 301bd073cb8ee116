/** The layers of docs/architecture.md. Each may import only from those before it. */
const LAYERS = [
  'src/base',
  'src/php',
  'src/facts',
  'src/project',
  'src/types',
  'src/graph',
  'src/query',
  'src/edit',
  'src/guards',
  'src/frameworks',
  'src/rewrite',
  'transforms',
  'src/plan',
  'src/workspace',
  'src/apply',
  'src/report',
  'src/api',
  'src/cli',
];

const inside = (folders) => `^(?:${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });

export default {
  forbidden: [
    rule('no-cycle', {}, { circular: true }),
    rule('no-unresolved-import', {}, { couldNotResolve: true }),
    ...LAYERS.slice(0, -1).map((layer, position) =>
      rule(`${layer}-imports-a-later-layer`, { path: inside([layer]) }, { path: inside(LAYERS.slice(position + 1)) }),
    ),
    rule('file-outside-the-layers', { path: '^src/.+/', pathNot: inside(LAYERS) }, {}),
    rule('transform-imports-a-framework', { path: '^(?:transforms|src/rewrite)/' }, { path: '^src/frameworks/' }),
    rule(
      'transform-imports-another',
      { path: '^transforms/(accessors|magic|readonly|user)/' },
      { path: '^transforms/(?:accessors|magic|readonly|user)/', pathNot: '^transforms/$1/' },
    ),
    rule('parser-outside-its-layer', { pathNot: '^src/php/' }, { path: 'node_modules/php-parser/' }),
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    doNotFollow: { path: 'node_modules' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'types'] },
  },
};
