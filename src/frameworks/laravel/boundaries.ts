import { anyOf, exactly, within } from '../../base/word-tables.js';
import type { Boundary } from '../../graph/boundary.js';
import type { Method } from '../../project/model.js';
import { descendingFrom } from '../../query/class-traces.js';
import type { Project } from '../../query/project.js';
import { cacheBoundaries, classKeyOf, serviceLookup, untypedMethodsOf } from '../psr/hubs.js';
import { COLLECTION_BOUNDARIES } from './collections.js';
import { usesLaravel } from './library.js';

/** What Laravel does with the values that it gets, beside what its guards look for. */

/** A service goes by its facades, their global aliases, its contracts and its classes. */
function service(facades: string, namespaces: string): RegExp {
  return anyOf([
    within('(?:Illuminate\\Support\\Facades\\)?', `(?:${facades.replaceAll(' ', '|')})$`),
    within('Illuminate\\(?:Contracts\\)?', namespaces),
  ]);
}

const CONTAINER = service('App', 'Container Foundation\\Application');
const EVENTS = service('Event', 'Events\\(?:Null)?Dispatcher');
const CACHE = service('Cache', 'Cache');
const SESSION = service('Session', 'Session');
const CONFIG = service('Config', 'Config');
const REQUEST = service('Request', 'Http\\(?:Request|Concerns) Foundation\\Http\\FormRequest');
const REDIRECTS = service('Redirect URL', 'Routing\\(?:Redirector|UrlGenerator) Http\\RedirectResponse');
const DATABASE = service(
  'DB',
  'Database\\(?:Eloquent|Query|Concerns|Connection(?:Interface)?|DatabaseManager) Foundation\\Auth\\User',
);
const TESTS = within('Illuminate\\', 'Testing Foundation\\Testing');
const ATTRIBUTE_WRITERS =
  /^(?:__set|__construct|offsetset|setattribute|(?:force)?(?:fill|create)\w*|make|update\w*|firstor(?:create|new)|insert\w*|upsert|attach|sync\w*|state)$/;

const PLAIN: Boundary[] = [
  {
    calls: exactly('app() resolve()'),
    ...serviceLookup,
    at: (call) =>
      call.facts.args.length > 0
        ? serviceLookup.at?.(call)
        : { gives: 'Illuminate\\Foundation\\Application', from: undefined },
  },
  { names: CONTAINER, calls: exactly('make makewith get offsetget __get tagged'), ...serviceLookup },
  {
    names: CONTAINER,
    calls: /^(?:(?:bind|singleton|scoped)(?:if)?|instance|extend|offsetset|tag)$/,
    role: 'keeps',
    into: 'services',
    at: (call) => (classKeyOf(call) && call.facts.name !== 'tag' ? { role: 'maps', into: undefined } : undefined),
  },
  { names: CONTAINER, calls: exactly('call wrap give'), role: 'unread' },
  { names: EVENTS, calls: exactly('listen'), role: 'maps', from: 'events' },
  {
    calls: exactly('cache()'),
    role: 'stores',
    into: 'cache',
    from: 'cache',
    at: ({ facts }) => ({ gives: facts.args.length > 0 ? 'mixed' : 'Illuminate\\Cache\\Repository' }),
  },
  {
    names: CACHE,
    calls: exactly('remember rememberforever sear flexible'),
    role: 'stores',
    gives: 'mixed',
    into: 'cache',
    from: 'cache',
  },
  ...cacheBoundaries(CACHE, 'put putmany set setmultiple add forever offsetset', 'get many getmultiple pull offsetget'),
  {
    calls: exactly('session()'),
    role: 'stores',
    encodes: true,
    into: 'session',
    from: 'session',
    at: ({ facts }) => ({ gives: facts.args.length > 0 ? 'mixed' : 'Illuminate\\Session\\Store' }),
  },
  {
    names: SESSION,
    calls: exactly('put push flash now replace remember'),
    role: 'stores',
    encodes: true,
    into: 'session',
    from: 'session',
  },
  {
    names: SESSION,
    calls: exactly('get pull all only except remove'),
    role: 'passes',
    gives: 'mixed',
    from: 'session',
  },
  { names: REDIRECTS, calls: exactly('with withinput'), role: 'stores', encodes: true, into: 'session' },
  // A query string shows the public properties of an object.
  { calls: exactly('route() url() action() to_route()'), role: 'maps', encodes: true },
  { names: REDIRECTS, role: 'maps', encodes: true },
  { calls: exactly('redirect() back()'), role: 'ignores', gives: 'Illuminate\\Http\\RedirectResponse' },
  {
    calls: exactly('config()'),
    role: 'keeps',
    into: 'config',
    from: 'config',
    at: ({ facts }) => ({ gives: facts.args.length > 0 ? 'mixed' : 'Illuminate\\Config\\Repository' }),
  },
  { names: CONFIG, role: 'keeps', gives: 'mixed', into: 'config', from: 'config' },
  { names: REQUEST, calls: exactly('merge mergeifmissing replace offsetset'), role: 'keeps', into: 'request' },
  {
    names: REQUEST,
    calls: exactly('input all only except get __get offsetget validated'),
    role: 'passes',
    gives: 'mixed',
    from: 'request',
  },
  { names: REQUEST, calls: exactly('session'), role: 'ignores', gives: 'Illuminate\\Session\\Store' },
  { names: REQUEST, calls: exactly('user route'), role: 'ignores', gives: 'mixed' },
  { names: DATABASE, calls: ATTRIBUTE_WRITERS, role: 'keeps', encodes: true },
  { names: DATABASE, calls: /^(?:or)?where\w*$|^(?:find\w*|is|isnot|save\w*|associate)$/, role: 'passes', takes: [] },
  { names: DATABASE, role: 'passes' },
  {
    calls: exactly('dispatch() dispatch_sync()'),
    role: 'stores',
    gives: 'Illuminate\\Foundation\\Bus\\PendingDispatch',
  },
  {
    names: service(
      'Queue Bus Mail Notification',
      'Queue\\(?:Queue|QueueManager|Factory) Bus\\(?:[A-Za-z]*Dispatcher|PendingBatch) Foundation\\Bus\\(?:Pending[A-Za-z]+|DispatchesJobs) Mail Notifications',
    ),
    role: 'stores',
  },
  { names: within('Laravel\\', 'SerializableClosure'), role: 'stores' },
  { names: service('Blade', 'View\\Compilers'), calls: exactly('render'), role: 'script' },
  { calls: exactly('view()'), role: 'maps', gives: 'Illuminate\\View\\View', into: 'views' },
  { names: service('View', 'View'), calls: exactly('make with share first'), role: 'maps', into: 'views' },
  {
    names: service('View', 'View'),
    calls: exactly('getdata gatherdata shared getshared __get offsetget'),
    role: 'passes',
    gives: 'mixed',
    from: 'views',
  },
  { names: TESTS, calls: exactly('instance swap'), role: 'keeps', gives: 'mixed', into: 'services' },
  { names: TESTS, calls: /json/, role: 'maps', encodes: true },
  { names: TESTS, calls: exactly('viewdata assertviewhas'), role: 'passes', gives: 'mixed', from: 'views' },
  { names: service('Validator', 'Validation Console'), role: 'passes' },
  { calls: exactly('response()'), role: 'ignores', gives: 'Illuminate\\Routing\\ResponseFactory' },
  {
    names: service('Response', 'Routing\\ResponseFactory Http\\(?:Json)?Response'),
    calls: exactly('setdata setcontent make'),
    role: 'maps',
    encodes: true,
  },
  {
    calls: exactly('abort() abort_if() abort_unless() __() trans() trans_choice() e() env() logger() info()'),
    role: 'ignores',
  },
  {
    names: anyOf([
      service(
        'Route View Response Log Lang Str',
        'Routing View Log Translation Http\\(?:Json)?Response Support\\(?:Str|Stringable|ServiceProvider)',
      ),
      CONTAINER,
      EVENTS,
      SESSION,
      REQUEST,
      TESTS,
    ]),
    role: 'ignores',
  },
];

/** Laravel finds listeners by their folder, by a list or by a name. Middleware has such a method too. */
function listenersOf(project: Project): Method[] {
  const isMiddleware = ({ facts }: Method): boolean => facts.parameters[1]?.name === 'next';
  return untypedMethodsOf(project.classes, /^(?:handle|__invoke$|on)/).filter((method) => !isMiddleware(method));
}

export function laravelBoundaries(project: Project): Boundary[] {
  if (!usesLaravel(project)) return [];
  // A queued listener waits with its event.
  const isQueued = descendingFrom(project, 'Illuminate\\Contracts\\Queue\\ShouldQueue').size > 0;
  const dispatch: Boundary = { role: isQueued ? 'stores' : 'passes', into: 'events', listeners: listenersOf(project) };
  return [
    { names: EVENTS, calls: exactly('dispatch until push event() broadcast()'), ...dispatch },
    ...COLLECTION_BOUNDARIES,
    ...PLAIN,
  ];
}
