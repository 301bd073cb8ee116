import type { Library } from '../../query/libraries.js';

/**
 * A component of Symfony, by its package without the vendor, its namespace's last part, and a class that it
 * declares.
 */
export function component(packageName: string, name: string, core = name): Library {
  return { packages: [`symfony/${packageName}`], namespace: `Symfony\\Component\\${name}\\`, core };
}
