import { UNKNOWN, type Channel } from '../../facts/facts.js';
import { isOpen } from '../../types/type.js';
import type { Services } from '../services.js';
import { mayHoldObjects, onceFor, Pool, type Escaped } from './pool.js';

const INCLUDED = 'included ';

/** All that is handed to a channel. */
export const sentTo = onceFor((services, channel: Channel): Pool<Escaped> => {
  if (channel.startsWith(INCLUDED)) return new Pool(returnedByFiles(services, channel.slice(INCLUDED.length)));
  const sent = services.catalogue.globals('escaped', channel).map(([file, value]) => ({ file, value }));
  return new Pool(channel === 'generator' ? [...sent, ...sentToGenerators(services)] : sent);
});

function returnedByFiles({ hierarchy }: Services, ending: string): Escaped[] {
  return hierarchy.files
    .filter(({ path }) => path.endsWith(ending))
    .map((file) => ({ file, value: file.functions[0]?.facts.returns ?? UNKNOWN }))
    .filter(({ file, value }) => mayHoldObjects(file, value));
}

function sentToGenerators({ catalogue, inference }: Services): Escaped[] {
  return catalogue.calls('send').flatMap((call) => {
    const { file, facts } = call;
    const [value] = facts.args;
    if (facts.form !== 'method' || value === undefined || facts.args.length > 1 || !mayHoldObjects(file, value)) {
      return [];
    }
    const receiver = inference.of(file, facts.target);
    const mayBeGenerator = isOpen(receiver) || receiver.atoms.some((atom) => atom.class.isA('Traversable'));
    return mayBeGenerator ? [{ file, value, passage: call }] : [];
  });
}
