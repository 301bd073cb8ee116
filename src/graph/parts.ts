import type { Value } from '../facts/facts.js';
import type { Field, FunctionInfo, SourceFile } from '../project/model.js';
import type { Vendor } from '../project/project-input.js';
import type { Network, Node } from './core/network.js';
import type { Paths } from './core/paths.js';
import type { Tokens } from './core/tokens.js';
import type { Services } from './services.js';
import type { Access, Site } from './model.js';

/** What all parts of the graph's construction share. The functions are the ways by which they lead to one another. */
export interface Parts extends Services {
  network: Network;
  tokens: Tokens;
  paths: Paths;
  vendor: Vendor;
  /** The node of a value. A dependency's file is lowered when it is first asked for. */
  nodeOf: (file: SourceFile, value: Value | undefined) => Node;
  /** The node of what a loop over the node's values gives. */
  elementsOf: (node: Node) => Node;
  enter: (scope: FunctionInfo) => void;
  /** Connects the site to its callees, as receivers arrive. */
  openSite: (site: Site) => void;
  openAccess: (access: Access) => void;
  /** Whether code that is not read may assign the field. */
  isFilledUnseen: (field: Field) => boolean;
}
