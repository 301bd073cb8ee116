import { anyOf, exactly, within } from '../../base/word-tables.js';
import { lower } from '../../facts/type-ref.js';
import type { Boundary } from '../../graph/boundary.js';
import { GETTER_PREFIXES } from '../../guards/accessor-names.js';
import { unpassedTerm, type Call, type ClassInfo, type Method } from '../../project/model.js';
import { annotatedWith, descendingFrom } from '../../query/class-traces.js';
import { isConfigured, isConfiguredWith } from '../../query/configured-members.js';
import { projectClassesIn } from '../../query/literals.js';
import type { Project } from '../../query/project.js';
import { UNKNOWN } from '../../facts/facts.js';
import { cacheBoundaries, serviceLookup, untypedMethodsOf } from '../psr/hubs.js';
import { rendering } from '../twig/boundaries.js';
import { FORM_TYPES } from './forms.js';

/** What Symfony's components do with the values that they get, beside what its guards look for. */

const components = (names: string): RegExp => within('Symfony\\(?:Component|Contracts)\\', names);
const bundle = (names: string): RegExp => within('Symfony\\Bundle\\', names);

const CONTROLLER = bundle('FrameworkBundle\\Controller\\(?:Abstract)?Controller');
const FORMS = anyOf([components('Form'), CONTROLLER]);
const CACHES = components('Cache');
const SECURITY = anyOf([components('Security PasswordHasher'), bundle('SecurityBundle\\Security'), CONTROLLER]);
const SESSION = components('HttpFoundation\\Session');
const BAG = components('HttpFoundation\\ParameterBag');
const REQUEST = components('HttpFoundation\\Request');
const BROWSER = anyOf([components('BrowserKit DomCrawler'), bundle('FrameworkBundle\\(?:Test|KernelBrowser)')]);

function methodsOf(owners: Iterable<ClassInfo>, test: (method: Method) => boolean): Method[] {
  return [...owners].flatMap(({ methods }) => [...methods.values()]).filter(test);
}

function formBoundaries(project: Project): Boundary[] {
  const types = [...descendingFrom(project, ...FORM_TYPES).keys()];
  const named = new Set(types.flatMap(({ file }) => projectClassesIn(file, project)));
  const makes = (instance: ClassInfo): boolean => named.has(instance) && !types.includes(instance);
  const gives = 'Symfony\\Component\\Form\\FormInterface';
  return [
    { names: FORMS, calls: exactly('createformbuilder'), role: 'passes', takes: [0], gives },
    { names: FORMS, calls: exactly('createform create createbuilder'), role: 'passes', takes: [1], gives },
    { names: FORMS, calls: exactly('createnamed createnamedbuilder'), role: 'passes', takes: [2], gives },
    { names: FORMS, calls: exactly('setdata'), role: 'keeps' },
    { names: FORMS, calls: /^get(?:norm|view)?data$/, role: 'passes', gives: 'mixed', makes },
    {
      names: FORMS,
      calls: /^(?:add|set\w+|remove|getform|handlerequest|submit|createview)$/,
      role: 'passes',
      takes: [],
    },
  ];
}

function eventBoundaries(project: Project): Boundary[] {
  const { packages } = project.input;
  const subscribers = descendingFrom(project, 'Symfony\\Component\\EventDispatcher\\EventSubscriberInterface');
  const annotated = annotatedWith(project, /\\AsEventListener$/);
  const listens = (owner: ClassInfo): boolean =>
    subscribers.has(owner) || annotated.has(owner) || isConfigured(owner, project);
  const own = components('EventDispatcher\\(?:Debug|[A-Za-z]*Dispatcher(?:Interface)?)');
  // Behind the standard's interface, another dispatcher has its own listeners.
  const isInstalled = packages.has('symfony/event-dispatcher') || packages.has('symfony/framework-bundle');
  const names = isInstalled ? anyOf([own, within('Psr\\', 'EventDispatcher')]) : own;
  const isNamed = (method: Method): boolean =>
    /^(?:on|__invoke$)/.test(method.facts.key) ||
    !!method.facts.annotations?.some((name) => name.endsWith('\\AsEventListener')) ||
    project.catalogue.isMentioned(method.facts.name) ||
    isConfiguredWith(method, project);
  const listeners = untypedMethodsOf(project.classes.filter(listens)).filter(isNamed);
  return [
    { names, calls: exactly('dispatch'), role: 'passes', gives: 'mixed', into: 'events', listeners },
    { names, calls: exactly('addlistener'), role: 'maps', from: 'events' },
    { names, role: 'ignores' },
  ];
}

/** The envelope that comes back holds the results of the handlers. */
function messengerBoundaries(project: Project): Boundary[] {
  const names = components('Messenger');
  const marked = descendingFrom(project, `Symfony\\Component\\Messenger\\Handler\\MessageHandlerInterface`);
  const annotated = annotatedWith(project, /\\AsMessageHandler$/);
  const handlers = project.classes.filter(
    (owner) => marked.has(owner) || annotated.has(owner) || isConfigured(owner, project),
  );
  const listeners = methodsOf(
    handlers,
    ({ facts }) => facts.key === '__invoke' || !!facts.annotations?.some((name) => name.endsWith('\\AsMessageHandler')),
  );
  return [
    { names, calls: exactly('dispatch handle'), role: 'stores', into: 'messages', listeners },
    { names, calls: exactly('getmessage'), role: 'passes', gives: 'mixed', from: 'messages' },
    { names, role: 'passes' },
  ];
}

function securityBoundaries(project: Project): Boundary[] {
  const voters = descendingFrom(
    project,
    ...['Voter', 'VoterInterface'].map((name) => `Symfony\\Component\\Security\\Core\\Authorization\\Voter\\${name}`),
  );
  const listeners = methodsOf(voters.keys(), ({ facts }) => /^(?:supports|vote|voteonattribute)$/.test(facts.key));
  return [
    { names: SECURITY, calls: /^(?:isgranted(?:foruser)?|denyaccessunlessgranted|decide)$/, role: 'maps', listeners },
    {
      names: components('Security\\Core\\Authentication\\Token'),
      calls: exactly('__construct setuser setattributes?'),
      role: 'stores',
      into: 'session',
    },
    {
      names: components('Security'),
      calls: exactly('getattributes?'),
      role: 'passes',
      gives: 'mixed',
      from: 'session',
    },
    {
      names: components('Security\\Http\\Authenticator\\Passport'),
      calls: exactly('setattribute'),
      role: 'keeps',
      into: 'session',
    },
  ];
}

/** The accessors that a property path may run. */
function accessorsOnPath({ facts }: Call): Partial<Boundary> {
  const path = facts.literals?.[1];
  const steps = typeof path === 'string' && !path.includes('*') ? lower(path).replaceAll('_', '').split(/\W+/) : [];
  const prefixes = facts.name === 'setvalue' ? [...GETTER_PREFIXES, 'set'] : GETTER_PREFIXES;
  return { runs: steps.flatMap((step) => prefixes.map((prefix) => prefix + step)) };
}

/** The types of the framework's own services, which controllers and tests ask for by id. */
const SERVICES = new Map(
  Object.entries({
    'doctrine': 'Doctrine\\Persistence\\ManagerRegistry',
    'doctrine.orm.entity_manager': 'Doctrine\\ORM\\EntityManagerInterface',
    'doctrine.orm.default_entity_manager': 'Doctrine\\ORM\\EntityManagerInterface',
    'event_dispatcher': 'Symfony\\Component\\EventDispatcher\\EventDispatcherInterface',
    'form.factory': 'Symfony\\Component\\Form\\FormFactoryInterface',
    'request_stack': 'Symfony\\Component\\HttpFoundation\\RequestStack',
    'router': 'Symfony\\Component\\Routing\\RouterInterface',
    'security.token_storage':
      'Symfony\\Component\\Security\\Core\\Authentication\\Token\\Storage\\TokenStorageInterface',
    'translator': 'Symfony\\Contracts\\Translation\\TranslatorInterface',
    'twig': 'Twig\\Environment',
    'validator': 'Symfony\\Component\\Validator\\Validator\\ValidatorInterface',
  }),
);

function serviceAt(call: Call): Partial<Boundary> | undefined {
  const id = unpassedTerm(call.file, call.facts.args[0] ?? UNKNOWN);
  const gives = id[0] === 'string' ? SERVICES.get(id[1]) : undefined;
  return gives ? { gives, from: undefined } : serviceLookup.at?.(call);
}

const PLAIN: Boundary[] = [
  { names: /^Psr\\Container\\ContainerInterface$/, calls: exactly('get'), ...serviceLookup, at: serviceAt },
  { names: CONTROLLER, calls: exactly('addflash'), role: 'stores', into: 'session' },
  { names: CONTROLLER, calls: exactly('forward dispatchmessage'), role: 'unread' },
  { names: CACHES, calls: exactly('get'), role: 'stores', gives: 'mixed', into: 'cache', from: 'cache' },
  ...cacheBoundaries(CACHES, 'set warmup', 'getmultiple'),
  { names: SESSION, calls: exactly('set add replace setall'), role: 'stores', into: 'session' },
  {
    names: SESSION,
    calls: exactly('get all remove peek peekall getiterator'),
    role: 'passes',
    gives: 'mixed',
    from: 'session',
  },
  // A query and a body hold only scalars.
  { names: components('HttpFoundation\\(?:Input|File|Server)Bag'), calls: /^\w+$/, role: 'ignores' },
  { names: BAG, calls: exactly('__construct set add replace'), role: 'keeps', into: 'request' },
  { names: REQUEST, calls: exactly('__construct initialize duplicate'), role: 'maps', takes: [2], into: 'request' },
  { names: REQUEST, calls: exactly('get'), role: 'passes', gives: 'mixed', from: 'request' },
  { names: BAG, calls: exactly('get all getiterator'), role: 'passes', gives: 'mixed', from: 'request' },
  {
    names: components('HttpFoundation\\(?:Streamed)?JsonResponse'),
    calls: exactly('setdata'),
    role: 'maps',
    encodes: true,
  },
  {
    names: components('HttpFoundation\\StreamedJsonResponse'),
    calls: exactly('__construct'),
    role: 'maps',
    encodes: true,
  },
  { names: components('Serializer'), calls: exactly('encode'), role: 'maps', encodes: true },
  {
    names: components('Serializer'),
    calls: exactly('deserialize denormalize'),
    role: 'passes',
    gives: 'mixed',
    takes: [1, 3],
  },
  { names: components('Validator'), calls: exactly('validate'), role: 'maps', takes: [0], into: 'validated' },
  {
    names: components('Validator'),
    calls: exactly('getroot getobject getvalue getinvalidvalue'),
    role: 'passes',
    gives: 'mixed',
    from: 'validated',
  },
  {
    names: components('PropertyAccess'),
    calls: exactly('getvalue setvalue'),
    role: 'passes',
    gives: 'mixed',
    at: accessorsOnPath,
  },
  {
    names: components('Workflow'),
    calls: exactly('apply can get[a-z]*transitions? getmarking'),
    role: 'maps',
    into: 'workflow',
  },
  {
    names: components('Workflow'),
    calls: exactly('getsubject getcontext'),
    role: 'passes',
    gives: 'mixed',
    from: 'workflow',
  },
  { names: BROWSER, calls: exactly('jsonrequest'), role: 'maps', encodes: true },
  { names: BROWSER, calls: exactly('loginuser'), role: 'stores', into: 'session' },
  { names: components('Console\\Helper\\Dumper'), role: 'unread' },
  // A mail may wait in a queue.
  { names: anyOf([components('Mailer Mime'), within('Symfony\\Bridge\\', 'Twig\\Mime')]), role: 'stores' },
  { names: components('OptionsResolver'), calls: /^(?:set|add)(?:allowedtypes|defined|required)$/, role: 'ignores' },
  { names: components('Console OptionsResolver'), role: 'keeps', keepsNames: true },
  { names: components('HttpKernel\\(?:Event|Exception|Kernel|Bundle)'), role: 'keeps' },
  {
    names: anyOf([
      components(
        `DependencyInjection Form HttpFoundation PropertyAccess Routing Serializer Translation Validator Workflow`,
      ),
      bundle('FrameworkBundle\\Kernel'),
      SECURITY,
      BROWSER,
    ]),
    role: 'ignores',
  },
];

export function symfonyBoundaries(project: Project): Boundary[] {
  return [
    { names: CONTROLLER, calls: /^(?:render\w*|stream)$/, ...rendering(project) },
    ...formBoundaries(project),
    ...eventBoundaries(project),
    ...messengerBoundaries(project),
    ...securityBoundaries(project),
    ...PLAIN,
  ];
}
