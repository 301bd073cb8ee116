import type { ReasonText } from './text.js';

export const ACCESSOR_REASONS = {
  'alias': {
    meaning: 'The getter only returns what another getter does, and would be a second property for one value.',
    advice: 'Call the other getter, and delete this one.',
  },
  'call-shape': {
    meaning:
      'A call is written in a way that no property access matches: with unpacked or extra arguments, a ' +
      'comment inside, or a receiver that PHP cannot write through.',
    advice: 'Put the receiver or the argument in a variable first.',
  },
  'callable': {
    meaning: 'The method is used as a callable, checked with `method_exists`, or called through a class name.',
    advice: 'Replace that use with a closure or a direct call.',
  },
  'copy-changed': {
    meaning:
      "The getter's result is changed in place or taken by reference. That touches a copy today, and would " +
      'change the property or throw.',
    advice: 'Put the result in a variable first.',
  },
  'does-work': {
    meaning: "The getter does more than a cheap, pure read of the object's state, so it should look like a call.",
    advice: 'Leave it as a method.',
  },
  'error-observed': {
    meaning: 'The call may fail where errors are caught, and a property access fails differently.',
    advice: 'Check for null or for the right type before the call.',
  },
  'evaluation-order': {
    meaning:
      'PHP fetches a property after the right side of `=` and after offsets, and that code may change what is fetched.',
    advice: 'Put the value or the receiver in a variable first.',
  },
  'existing-hooks': {
    meaning: 'The property already has hooks, which the accessor would have to change.',
    advice: "Move the accessor's logic into the hooks by hand.",
  },
  'fluent-chain': {
    meaning: "The setter's result is used, and the chain has other calls or cannot be cut into statements.",
    advice: 'Call the setter as a statement of its own.',
  },
  'getter-type': {
    meaning:
      "The getter's type converts or rejects values that the field can hold, or says more than the property could.",
    advice: "Give the field the getter's type. Where the type converts nothing, `--unsafe` removes the getter.",
  },
  'inherited-field': {
    meaning: 'The field is declared outside the project, or for a wider hierarchy than the accessor.',
    advice: 'Move the accessor to the class that declares the field.',
  },
  'inside-hook': {
    meaning:
      "A hook of the property calls its other accessor. There the property's name means the bare storage, " +
      'so the call stays.',
    advice: 'Move the shared logic into a private method.',
  },
  'lone-setter': {
    meaning: 'The setter has no getter. As a property, its field would become readable.',
    advice: 'Leave it as a method.',
  },
  'merging-setter': {
    meaning: 'The setter merges with or appends to the old value, which nobody expects of an assignment.',
    advice: 'Leave it as a method.',
  },
  'method-only': {
    meaning:
      'The body uses something that means another thing in a hook, such as `__FUNCTION__`, ' +
      '`func_get_args()` or a static variable.',
    advice: 'Replace that construct.',
  },
  'no-field': {
    meaning: 'The accessor uses a property that its class does not declare.',
    advice: 'Declare the property.',
  },
  'null-receiver': {
    meaning:
      'Null or false is seen to reach the receiver of the call. The call throws there, where a read would only warn and give null.',
    advice: 'Check the value before the call, or pass `--accept null-receiver`.',
  },
  'outside-callers': {
    meaning: 'Calls remain in files outside the paths.',
    advice: 'Run on those files too, or pass `--callers project`. Calls in git-ignored files must be changed by hand.',
  },
  'overridden': {
    meaning:
      'The overrides cannot be expressed as hooks: one goes back to the bare field, has a field of its own, ' +
      'or is called past.',
    advice: 'Give the hierarchy one field, and call `parent::` only from the override itself.',
  },
  'protected-accessor': {
    meaning: 'The accessor is protected. Only public accessors are converted.',
    advice: 'Leave it, or make the field `protected` or `protected private(set)` and use it directly.',
  },
  'unprefixed': {
    meaning: 'The getter is named like its field, as `name()` is. Such getters convert only on request.',
    advice: 'Pass `--unprefixed`, or set `"unprefixed": true` in hookshift.json.',
  },
  'quiet-read': {
    meaning:
      'The call stands under `isset`, `empty` or `??`, where a property access would hide a null receiver ' +
      'or an uninitialised field.',
    advice: 'Give the field a default, or use `?->` if the receiver may be null.',
  },
  'setter-mismatch': {
    meaning:
      'The setter does not pair with the property: it writes elsewhere, or exists for only a part of the hierarchy.',
    advice: 'Leave it as a method.',
  },
  'setter-result': {
    meaning: 'The setter returns, or says that it returns, something other than `$this`, which an assignment cannot.',
    advice: 'Make it return nothing.',
  },
  'setter-type': {
    meaning: 'The setter accepts other values than the property would, and a write may tell them apart.',
    advice: "Give the field the setter's type. Where the setter is only narrower, `--unsafe` converts it.",
  },
  'shared-call': {
    meaning: 'One call can reach this accessor and a method of an unrelated class.',
    advice: 'Give the classes a common interface, or the receiver a narrower type.',
  },
  'signature': {
    meaning: 'A declaration has further parameters, a reference or another visibility than a property can express.',
    advice: 'Leave it as a method.',
  },
  'static-accessor': {
    meaning: 'The accessor is static, and PHP 8.4 allows neither hooks nor asymmetric visibility on a static property.',
    advice: 'Leave it as a method.',
  },
  'strict-types': {
    meaning:
      'An untyped setter converts a value by the `strict_types` of its own file, and an assignment would by ' +
      'that of the caller.',
    advice: "Give the setter's parameter the field's type.",
  },
  'unset-field': {
    meaning:
      'The untyped field is unset somewhere. It needs a type for `private(set)`, and reading it would then throw.',
    advice: 'Assign null instead of unsetting it.',
  },
} as const satisfies Record<string, ReasonText>;
