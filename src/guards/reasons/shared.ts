import type { ReasonText } from './text.js';

export const SHARED_REASONS = {
  'annotated': {
    meaning:
      'The member has an attribute or annotation that a framework may act on, or a tag that a property cannot carry.',
    advice: 'Move the annotation to the property by hand if the framework allows it there, then run again.',
  },
  'computed-name': {
    meaning: 'Objects of the class are seen to reach a call whose method name is built at run time.',
    advice: 'Make that code use properties, or call the methods by their written names.',
  },
  'contract': {
    meaning:
      'Code outside the project declares the method, calls it on an object that it is handed, or supplies ' +
      'it for an interface of the project.',
    advice: 'Nothing, unless the dependency moves to properties: the method is part of its contract.',
  },
  'duplicate-class': {
    meaning: 'The class or an ancestor is declared more than once, so which declaration runs is not known.',
    advice: 'Delete the copy that is not used. Have Composer link a path repository rather than copy it.',
  },
  'enum': {
    meaning: 'An enum declares or implements the accessor, and an enum can have no property.',
    advice: 'Leave it as a method.',
  },
  'generated-override': {
    meaning: 'A string holds the declaration of a method of this name, so generated code may override it.',
    advice: 'Make the class or the method `final` if nothing overrides it.',
  },
  'ignored': {
    meaning: 'The file, class or member is marked `@hookshift-ignore`.',
    advice: 'Remove the tag to let it convert.',
  },
  'indirect-write': {
    meaning:
      'The field is appended to, changed in place, unset or taken by reference, all of which PHP forbids on ' +
      'a hooked property.',
    advice: 'Assign the whole value instead, as in `$this->items = [...$this->items, $item]`.',
  },
  'key-order': {
    meaning: 'A serializer would give the same keys in another order.',
    advice: 'Pass `--accept key-order` if no reader of the output depends on the order.',
  },
  'magic-property': {
    meaning:
      'A magic method of the class may answer for this name today, and a declared property would take its place.',
    advice: 'Give the receiver a type so that it is known not to be this class, or convert the magic method first.',
  },
  'missing-ancestor': {
    meaning: 'A parent, trait or interface cannot be found, and may declare or use anything.',
    advice: 'Run `composer install`, so that the dependencies can be read.',
  },
  'mocked': {
    meaning: 'A test double replaces the method. A double answers calls, and its properties stay uninitialised.',
    advice: 'Use a real object in the test, or a partial double that leaves this method alone.',
  },
  'name-taken': { meaning: 'Another property of that name exists in the hierarchy.', advice: 'Rename one of the two.' },
  'named-in-string': {
    meaning: 'The name of the method stands in a string or annotation, from which it may be called.',
    advice: 'Replace the string with a direct call or a closure, or reword it if it is only a message.',
  },
  'native-property': {
    meaning: "One of PHP's own classes, such as `SimpleXMLElement`, answers for the property before any hook runs.",
    advice: 'Leave it as a method.',
  },
  'needs-hook': {
    meaning: 'The property would need a hook, or be declared in an interface, and the run has `--no-hooks`.',
    advice: 'Run without `--no-hooks` once your tools read hooks.',
  },
  'outside-paths': {
    meaning: 'Another declaration that would have to change lies outside the paths, or in test code.',
    advice: 'Run on a path that holds all of them; name the test directory as a further path to convert its classes.',
  },
  'outside-use': {
    meaning: 'Code uses the name from where it reaches no property today, so it would get another result.',
    advice: 'Remove that use or make it call the accessor.',
  },
  'public-api': {
    meaning: 'The project is a published package, so unseen code may call, override or implement this.',
    advice: 'Pass `--accessors remove` for a major release or an application, or make the class `final`.',
  },
  'raw-read': {
    meaning: 'Code reads the field without the getter, and would run the get hook.',
    advice: 'Make that code call the getter, or give the raw value a field of its own.',
  },
  'raw-write': {
    meaning: 'Code writes the field without the setter, and would run the set hook.',
    advice:
      'Make that code call the setter. Where only the constructor does it and the setter only checks its value, `--unsafe` converts it.',
  },
  'readonly': {
    meaning: 'The class or field is readonly, where PHP allows no hook and no write from outside.',
    advice: 'Replace `readonly` with `private(set)` if you want hooks there.',
  },
  'reflection': {
    meaning: 'Reflection or a database fetch is seen to reach the class, and would find its members changed.',
    advice: 'Use `@hookshift-ignore` to settle it, or stop reflecting on the class.',
  },
  'rename': {
    meaning: "The field would take the accessor's name, but not every use of its old name can be found and edited.",
    advice: 'Rename the field by hand, then run again.',
  },
  'secret': {
    meaning: 'The name suggests a secret, which as a public property would show in JSON and logs.',
    advice: 'Pass `--unsafe` if the value is harmless.',
  },
  'serialized': {
    meaning: 'The class is serialised, and stored data would lose this field.',
    advice: 'Convert it by hand together with a migration of the stored data.',
  },
  'state-observed': {
    meaning:
      'Objects of the class are seen to reach `json_encode`, `get_object_vars`, `foreach`, an array cast or ' +
      'a dump, which would show the property.',
    advice: 'Implement `JsonSerializable` or list the wanted fields, so that the output does not depend on visibility.',
  },
  'trait-conflict': {
    meaning:
      'The accessor comes from a trait and is adapted, overridden by its user, abstract or used twice. PHP ' +
      'has no such rules for properties.',
    advice: 'Move the accessor into the classes, or drop the adaptation.',
  },
  'unknown-receiver': {
    meaning: 'A call by this name is made on a value whose class is not known, so it may mean this method.',
    advice: 'Add a type or a `@var` or `@param` docblock for that value.',
  },
  'unread-code': {
    meaning:
      'Objects of the class get to code that cannot be read, which may list them, store them or call their methods by name.',
    advice: 'Run `composer install` if a package is missing. Otherwise trust the line if that code does no such thing.',
  },
  'unseen-subclass': {
    meaning:
      'The class is published, and a subclass outside the project with a property of the same name would no longer compile.',
    advice: 'Make the class `final`, or pass `--accept unseen-subclass` for a release that may break such subclasses.',
  },
  'unparsed-file': {
    meaning: 'A file that could not be parsed holds the name, and counts as any use of it.',
    advice: 'Fix the syntax error that the run reports, or list the file in .gitignore.',
  },
} as const satisfies Record<string, ReasonText>;
