/** A usage error or a failure that the user can act on. The message says it all, without a stack. */
export class HookshiftError extends Error {
  override name = 'HookshiftError';
}

const SYSTEM_ERRORS: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EISDIR: 'it is a folder',
  ELOOP: 'its links form a loop',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'no such file or folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

export function errorCode(error: unknown): string | undefined {
  const systemError: NodeJS.ErrnoException | undefined = error instanceof Error ? error : undefined;
  return systemError?.code;
}

/** The cause of an error as part of a one-line sentence. */
export function describeError(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return SYSTEM_ERRORS[errorCode(error) ?? ''] ?? message.trim().replace(/\s*\n\s*/g, ' ');
}

/** The result of a file system call, or `undefined` where the system refuses it. */
export function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}
