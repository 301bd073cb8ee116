import type { Location } from '../base/location.js';
import { isExposed } from '../guards/change.js';
import { blocked } from '../guards/evidence.js';
import type { Guard, MethodGuard } from '../guards/guard.js';
import type { ClassInfo } from '../project/model.js';
import type { Project } from '../query/project.js';
import { descendingFrom, findMark, markedWith, perProject, withDescendants, type Marks } from './marks.js';

/** Kinds of class whose members a framework lists, without any code that names them. */

interface Convention {
  /** With its article. */
  kind: string;
  ancestors?: string[];
  annotation?: RegExp;
  /** What becomes of a public property. */
  exposure?: string;
  /** The methods that it may call. */
  calls?: RegExp;
  /** It assigns to public properties. */
  fills?: true;
}

const CONVENTIONS: Convention[] = [
  {
    kind: 'a Blade component',
    ancestors: ['Illuminate\\View\\Component'],
    exposure: 'a variable of its view',
    calls: /./,
  },
  {
    kind: 'a Livewire component',
    ancestors: ['Livewire\\Component', 'Livewire\\Form'],
    exposure: 'sent to the browser',
    calls: /./,
    fills: true,
  },
  { kind: 'a mailable', ancestors: ['Illuminate\\Mail\\Mailable'], exposure: 'a variable of its view' },
  {
    kind: 'a broadcast event',
    exposure: 'broadcast',
    ancestors: [
      'Illuminate\\Contracts\\Broadcasting\\ShouldBroadcast',
      'Illuminate\\Contracts\\Broadcasting\\ShouldBroadcastNow',
    ],
  },
  {
    kind: 'a data object',
    exposure: 'part of its output',
    fills: true,
    ancestors: [
      'Spatie\\LaravelData\\Data',
      'Spatie\\LaravelData\\Dto',
      'Spatie\\DataTransferObject\\DataTransferObject',
    ],
  },
  {
    kind: 'a Twig component',
    exposure: 'a variable of its template',
    calls: /./,
    fills: true,
    annotation: /^Symfony\\UX\\\w+\\Attribute\\As(?:Twig|Live)Component$/,
  },
  { kind: 'a Phing task or type', ancestors: ['Phing\\ProjectComponent', 'ProjectComponent'], calls: /^set/i },
];

const followers = perProject((project: Project): [Convention, Marks][] =>
  CONVENTIONS.map((convention): [Convention, Marks] => {
    const { ancestors = [], annotation } = convention;
    return [
      convention,
      annotation ? withDescendants(markedWith(project, annotation)) : descendingFrom(project, ...ancestors),
    ];
  }).filter(([, marks]) => marks.size > 0),
);

export const publicState: Guard = (change, { project }) => {
  for (const [{ kind, exposure }, marks] of isExposed(change) ? followers(project) : []) {
    const location = exposure ? findMark(marks, change.owner) : undefined;
    if (location) {
      return blocked(
        'public-state',
        location,
        `declares ${kind}, where a public $${change.name} would be ${exposure}.`,
      );
    }
  }
  return undefined;
};

/** Where the class is of a kind whose public properties the framework fills. */
export function findFilledComponent(owner: ClassInfo, project: Project): Location | undefined {
  return followers(project)
    .map(([{ fills }, marks]) => fills && findMark(marks, owner))
    .find(Boolean);
}

export const calledByConvention: MethodGuard = ({ owner, facts }, _, { project }) => {
  for (const [{ kind, calls }, marks] of facts.visibility === 'public' ? followers(project) : []) {
    const location = calls?.test(facts.name) ? findMark(marks, owner) : undefined;
    if (location) {
      return blocked(
        'component-accessor',
        location,
        `declares ${kind}, whose ${facts.name}() the framework finds by name.`,
      );
    }
  }
  return undefined;
};
