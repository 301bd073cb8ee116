import type { ReasonText } from './text.js';

export const MAGIC_REASONS = {
  'caller-check': {
    meaning: 'The magic method reads the backtrace to decide who may use the name, and a hook has another backtrace.',
    advice: 'Replace the check with `private(set)` or `protected(set)` by hand.',
  },
  'combined-accessor': {
    meaning: 'One method reads the field when called without an argument, and writes it when called with one.',
    advice: 'Split it into a getter and a setter, then run again.',
  },
  'dirty-tracking': {
    meaning:
      '`__set` records each write, and code inside the class writes the field past it. A set hook would ' +
      'record those writes too.',
    advice: 'Give the raw value a field of another name, so that the property can be virtual.',
  },
  'dynamic-property': {
    meaning:
      'The magic method keeps the value in a dynamic property of the same name, so later accesses do not reach it.',
    advice: 'Keep the value in a declared field or an array.',
  },
  'isset-observed': {
    meaning:
      'Code tests the name with `isset`, `empty` or `??`, and `__isset` or its absence gives another answer ' +
      'than a property would.',
    advice: 'Make `__isset` true exactly when the value is not null, or compare with null at that place.',
  },
  'list-changes': {
    meaning: 'The list of names that the magic method serves is changed at run time, or overridden in a subclass.',
    advice: 'Make the list a constant of each class.',
  },
  'magic-call': {
    meaning: 'A magic method is called by its name, and could not give the same answer once the name is a property.',
    advice: 'Replace the call with a property access.',
  },
  'open-bag': {
    meaning:
      'The magic method serves any name, from an array or another object, so there is no fixed set of properties.',
    advice: 'List the names in the method or in a constant, if they are known.',
  },
  'reference-get': {
    meaning: '`__get` returns a reference, through which any caller can change the storage.',
    advice: 'Remove the `&` if no caller writes to an element of the result.',
  },
  'write-observed': {
    meaning: 'Code writes the name from where that is rejected or allowed today, and would get an `Error` instead.',
    advice: 'Remove that write, or move it into the class.',
  },
  'write-only': {
    meaning: '`__set` accepts the name and `__get` does not serve it.',
    advice: 'Use a method for it, or let `__get` serve it.',
  },
} as const satisfies Record<string, ReasonText>;
