import type { Location } from '../base/location.js';
import type { Value } from '../facts/facts.js';
import type { SourceFile } from '../project/model.js';

/** A value that some code looks at. */
export interface Sink {
  file: SourceFile;
  value: Value;
  location: Location;
}
