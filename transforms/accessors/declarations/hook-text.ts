import { carry, type ClassStyle } from '../../../src/edit/class-style.js';
import { removeLines, replace, type Edit } from '../../../src/edit/edit.js';
import { hookBodyIndent, isShort, type HookText } from '../../../src/edit/property-printer.js';
import { typeText } from '../../../src/edit/type-text.js';
import type { AccessorBody } from '../../../src/facts/facts.js';
import { printDocblock, readDocblock, type DocTag } from '../../../src/php/docblock.js';
import type { Method } from '../../../src/project/model.js';
import type { Project } from '../../../src/query/project.js';
import { UNPROVEN } from '../../../src/types/proof/proof.js';
import type { PropertySite } from '../../../src/rewrite/declarations/planned-property.js';
import { parameterType } from '../../../src/rewrite/typing/property-type.js';
import { parameterTags } from '../typing/var-tag.js';

/** The hooks of a site, carried from the bodies of its accessors. */
export function hooksOf(site: PropertySite, style: ClassStyle, project: Project): HookText[] {
  const { getter, setter } = site;
  return [
    ...(getter ? [{ ...getHook(getter, style), doc: hookDocblock(getter, style) }] : []),
    ...(setter
      ? [
          {
            ...setHook(setter, site, style, project),
            doc: hookDocblock(setter, style, parameterTags(setter, site, style.source)),
          },
        ]
      : []),
  ];
}

/** What the code throws is said of the hook, where static analysers look for it. */
function hookDocblock({ facts: { accessor } }: Method, { source }: ClassStyle, own: DocTag[] = []): string[] {
  const { tags } = readDocblock(source.slice(accessor?.doc?.start ?? 0, accessor?.doc?.end ?? 0));
  return printDocblock({ prose: '', tags: [...own, ...tags.filter(({ name }) => name === 'throws')] });
}

function shortExpression({ single, comments }: AccessorBody, style: ClassStyle): AccessorBody['single'] {
  return single && comments.length === 0 && isShort(style, style.source.slice(single.start, single.end))
    ? single
    : undefined;
}

function getHook({ facts }: Method, style: ClassStyle): HookText {
  const body = facts.accessor?.body;
  if (!body) return { name: 'get' };
  if (body.isEmpty) return { name: 'get', expression: ['null'] };
  const expression = shortExpression(body, style);
  if (expression) return { name: 'get', expression: [{ start: expression.start, end: expression.end }] };
  return {
    name: 'get',
    statements: [
      carry(style.source, { start: body.start + 1, end: body.end - 1 }, hookBodyIndent(style), {
        unit: style.unit,
        verbatim: body.verbatim,
      }),
    ],
  };
}

function setHook(setter: Method, { type, root, owner }: PropertySite, style: ClassStyle, { proof }: Project): HookText {
  const body = setter.facts.accessor?.body;
  const [declared] = setter.facts.parameters;
  if (!body || !declared) return { name: 'set' };
  const accepted = parameterType(setter) ?? UNPROVEN;
  const isWider = !proof.fits(accepted, type ?? UNPROVEN);
  const name = body.parameterUses ? 'value' : declared.name;
  const written = type && typeText(isWider ? accepted : type, owner);
  const typed = written ? `${written} $${name}` : `$${name}`;
  const parameter = isWider || name !== 'value' ? typed : undefined;
  const edits: Edit[] = (body.parameterUses ?? []).map((span) => replace(span, '$value'));

  // `set => ...` stores into the property itself, and so would give a virtual one storage.
  const expression = shortExpression(body, style);
  if (expression && expression.target === root?.facts.name) {
    return { name: 'set', parameter, expression: [{ start: expression.start, end: expression.end, edits }] };
  }
  const last = body.emptyReturns.find((node) => node.last);
  const dropsTail = last && !body.comments.some((comment) => comment.start > last.start);
  for (const node of body.emptyReturns) edits.push(node.last ? removeLines(node) : replace(node, 'return;'));
  if (body.parentReturn) edits.push(replace(body.parentReturn));
  const statements = { start: body.start + 1, end: dropsTail ? last.start : body.end - 1 };
  return {
    name: 'set',
    parameter,
    statements: [
      carry(style.source, statements, hookBodyIndent(style), { unit: style.unit, verbatim: body.verbatim, edits }),
    ],
  };
}
