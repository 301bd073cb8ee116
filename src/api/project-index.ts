import type { Project } from '../index/project.js';
import type { SyntaxTree } from '../php/nodes.js';

export interface ClassInfo {
  name: string;
}

export interface ProjectIndex {
  findClass(name: string): ClassInfo | undefined;
}

export function projectIndex(project: Project, file: { path: string; source: string; encoding: BufferEncoding; tree: () => SyntaxTree }): ProjectIndex {
  return { findClass: (name) => ({ name }) };
}
