import type { FrameworkReason } from '../guards/reasons/frameworks.js';
import { GENERAL_REASONS, type Reason } from '../guards/reasons/index.js';
import type { ReasonText } from '../guards/reasons/text.js';

const FRAMEWORK_REASONS: Record<FrameworkReason, ReasonText> = {
  'component-accessor': {
    meaning:
      "A base class of the framework finds the accessor by a property's name, as Yii does for `$o->text` and " +
      'for configuration arrays.',
    advice:
      'Leave the method. Where the property is skipped, give the getter and the setter a shape in which both convert.',
  },
  'form-field': {
    meaning:
      'A Symfony form has a field of this name for the class, and would miss the property or treat it otherwise.',
    advice: 'Give the field a `property_path` that is spelt as the property, or leave the methods.',
  },
  'framework-version': {
    meaning:
      'The installed version of a framework fails on hooks or on asymmetric visibility here. Without a lock ' +
      'file, the oldest version that composer.json allows counts.',
    advice: 'Upgrade to the version that the finding names, or run `composer install` so that the version is known.',
  },
  'framework-write': {
    meaning: 'A serializer, form, container or other part of a framework may assign the field from outside its class.',
    advice: 'Pass the value through the constructor, then run again.',
  },
  'model-attribute': {
    meaning:
      'The name may be a column, relation or mutator of an Eloquent model or an ActiveRecord, and a declared ' +
      'property would hide it.',
    advice: "Leave it as a method, or use the framework's own attribute accessors.",
  },
  'named-in-config': {
    meaning: 'A YAML, XML, NEON, JSON or INI file names the method, so a framework may call it.',
    advice: 'Make the configuration use the property or a constructor argument, then run again.',
  },
  'named-in-template': {
    meaning:
      'A template calls the method, or reaches it by a name that the property would not answer to. Only Twig ' +
      'and Blade are edited, and only where that is right for every class with such a method.',
    advice: 'Spell it as the property in the template, as in `story.year` or `$story->year`, then run again.',
  },
  'named-in-text': {
    meaning:
      'A text file in a language that hookshift does not know calls the method, quotes its name, or has a ' +
      'template tag with the name of its property.',
    advice:
      'If that file reaches the method, keep it. If nothing runs the file, move it to a docs folder or delete it.',
  },
  'orm-mapping': {
    meaning: 'Doctrine knows the field by its name, fills it with values of its own, or unsets it.',
    advice: 'Give the field a declared type that holds every value of its column. An identifier can have no hook.',
  },
  'property-path': {
    meaning:
      'A property path in code, in an attribute or in configuration reaches the accessor, and would miss the property or treat it otherwise.',
    advice: 'Spell the path as the property, or replace it with a closure.',
  },
  'public-state': {
    meaning:
      'The framework acts on every public property of such a class: it hands them to a view, sends them to the ' +
      'browser, or fills them from a request.',
    advice: 'Leave it as a method, or make the property public by hand if that is what you want.',
  },
  'queued': {
    meaning:
      'Objects of the class wait in a queue in serialised form, and those written before the migration would ' +
      'lose the field.',
    advice: 'Drain the queue before you deploy, and convert the property by hand.',
  },
  'serializer': {
    meaning:
      'A serializer is seen to reach the class, and would find other keys, values or types, or write another property.',
    advice: 'Leave the methods, or give the class a normalizer of its own and convert it by hand.',
  },
  'template-value': {
    meaning:
      'A template reads this name or encodes the object, and would get another value once the property is public.',
    advice: 'Make the template call the method that it means, as in `order.getTotal()`.',
  },
  'validator': {
    meaning:
      'A validator reads the field, calls the getter by name or goes by the types, and would now check something else.',
    advice: 'Move the constraint to the member that it should check, then run again.',
  },
};

/** Every reason, with its text. */
export const REASONS: Record<Reason, ReasonText> = { ...GENERAL_REASONS, ...FRAMEWORK_REASONS };
