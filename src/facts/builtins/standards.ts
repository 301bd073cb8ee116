import type { FileFacts } from '../facts.js';
import { interfaceFile } from './signatures.js';

/**
 * The methods of the PSR interfaces. The standards fix them, so they are known where the packages
 * are not installed. Each line is a name, what it extends, and its methods.
 */
const INTERFACES: [name: string, parents: string, methods: string][] = [
  ['Cache\\CacheException', '', ''],
  ['Cache\\InvalidArgumentException', 'Cache\\CacheException', ''],
  ['Cache\\CacheItemInterface', '', 'getKey get isHit set expiresAt expiresAfter'],
  [
    'Cache\\CacheItemPoolInterface',
    '',
    'getItem getItems hasItem clear deleteItem deleteItems save saveDeferred commit',
  ],
  ['Clock\\ClockInterface', '', 'now'],
  ['Container\\ContainerExceptionInterface', '', ''],
  ['Container\\NotFoundExceptionInterface', 'Container\\ContainerExceptionInterface', ''],
  ['Container\\ContainerInterface', '', 'get has'],
  ['EventDispatcher\\EventDispatcherInterface', '', 'dispatch'],
  ['EventDispatcher\\ListenerProviderInterface', '', 'getListenersForEvent'],
  ['EventDispatcher\\StoppableEventInterface', '', 'isPropagationStopped'],
  ['Http\\Client\\ClientExceptionInterface', '', ''],
  ['Http\\Client\\NetworkExceptionInterface', 'Http\\Client\\ClientExceptionInterface', 'getRequest'],
  ['Http\\Client\\RequestExceptionInterface', 'Http\\Client\\ClientExceptionInterface', 'getRequest'],
  ['Http\\Client\\ClientInterface', '', 'sendRequest'],
  ['Http\\Server\\MiddlewareInterface', '', 'process'],
  ['Http\\Server\\RequestHandlerInterface', '', 'handle'],
  ['Log\\LoggerAwareInterface', '', 'setLogger'],
  ['Log\\LoggerInterface', '', 'emergency alert critical error warning notice info debug log'],
  ['SimpleCache\\CacheException', '', ''],
  ['SimpleCache\\InvalidArgumentException', 'SimpleCache\\CacheException', ''],
  ['SimpleCache\\CacheInterface', '', 'get set delete clear getMultiple setMultiple deleteMultiple has'],
];

/** A PSR interface by its lower-case name, as if a file declared it. */
export function standardInterfaceFile(key: string): FileFacts | undefined {
  if (!key.startsWith('psr\\')) return undefined;
  const found = INTERFACES.find(([name]) => `psr\\${name.toLowerCase()}` === key);
  if (!found) return undefined;
  const [name, parent, methods] = found;
  return interfaceFile(`Psr\\${name}`, parent ? [`Psr\\${parent}`] : [], methods ? methods.split(' ') : []);
}
