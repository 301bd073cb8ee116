/** The reasons that frameworks share. Their texts name frameworks, and so stand beside them. */
export type FrameworkReason =
  | 'component-accessor'
  | 'form-field'
  | 'framework-version'
  | 'framework-write'
  | 'model-attribute'
  | 'named-in-config'
  | 'named-in-template'
  | 'named-in-text'
  | 'orm-mapping'
  | 'property-path'
  | 'public-state'
  | 'queued'
  | 'serializer'
  | 'template-value'
  | 'validator';
