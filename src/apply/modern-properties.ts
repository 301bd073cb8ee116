import { readable } from '../base/latin1.js';
import type { Location } from '../base/location.js';
import type { FieldFacts } from '../facts/facts.js';
import type { SourceFile } from '../project/model.js';

export interface ModernProperty {
  /** `App\Cart::$items`. */
  name: string;
  location: Location;
}

/** The properties that already have hooks or asymmetric visibility. */
export function modernProperties(files: readonly SourceFile[]): ModernProperty[] {
  return files.flatMap(modernPropertiesIn);
}

export function isModern({ hooks, setVisibility }: FieldFacts): boolean {
  return hooks !== undefined || setVisibility !== undefined;
}

function modernPropertiesIn({ path, facts }: SourceFile): ModernProperty[] {
  return facts.classes.flatMap((owner) =>
    owner.fields
      .filter(isModern)
      .map((field) => ({ name: readable(`${owner.name}::$${field.name}`), location: { path, line: field.line } })),
  );
}
