/** The PHP that brought property hooks and asymmetric visibility. */
export const HOOKS_SINCE = '8.4';
