import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { flatMap } from '../../src/cli/flat-map.js';

describe("the command's flatMap", () => {
  it('gives what the standard one does, with holes and nested lists', () => {
    const item = fc.oneof(fc.anything({ maxDepth: 2 }), fc.sparseArray(fc.integer(), { maxLength: 5 }));
    fc.assert(
      fc.property(fc.sparseArray(item, { maxLength: 8 }), (items) => {
        expect(flatMap.call(items, (value) => value)).toStrictEqual(items.flatMap((value) => value));
      }),
    );
  });

  it('hands over the index, the list and the receiver', () => {
    const items = ['a'];
    function describeCall(this: unknown, ...args: unknown[]): unknown[] {
      return [this, ...args];
    }
    expect(flatMap.call(items, describeCall, 'receiver')).toEqual(['receiver', 'a', 0, items]);
  });

  it('keeps the class of a special list', () => {
    class Special extends Array<number> {}
    expect(flatMap.call(Special.from([1]), (value) => value)).toBeInstanceOf(Special);
  });
});
