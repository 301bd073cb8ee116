import { overlaid } from '../base/overlay.js';
import type { Observers } from '../flow/observers.js';
import type { Withdrawal } from '../flow/withdrawal.js';
import type { Catalogue } from '../project/catalogue.js';
import { locate, type Call } from '../project/model.js';
import type { Project } from './project.js';

/** The project without the withdrawn flows, mentions, unknown calls and references. Types stay as they are. */
export function withdrawnView(whole: Project, withdrawal: Withdrawal): Project {
  const findMention: Catalogue['findMention'] = (word, test) =>
    whole.catalogue.findMention(
      word,
      (mention, file) => !withdrawal.has(mention.location, 'possible') && (test?.(mention, file) ?? true),
    );
  const unknownCalls = (key: string): Call[] =>
    whole.unknownCalls(key).filter((call) => !withdrawal.has(locate(call), 'possible'));
  const catalogue = overlaid<Catalogue>(whole.catalogue, { findMention });
  const observers = overlaid<Observers>(whole.observers, { withdrawal });
  return overlaid(whole, { whole, withdrawal, catalogue, observers, unknownCalls });
}
