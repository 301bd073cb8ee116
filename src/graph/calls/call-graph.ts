import { append, cached } from '../../base/maps.js';
import type { FunctionInfo } from '../../project/model.js';
import { closuresIn } from '../../project/scopes.js';
import { SEVERAL } from '../core/network.js';
import type { Calls } from './calls.js';
import type { Site } from '../model.js';

/** Which functions call which, as the graph has connected them. */
export class CallGraph {
  private readonly callers = new Map<FunctionInfo, FunctionInfo[]>();
  private byScope: Map<FunctionInfo, Site[]> | undefined;

  constructor(
    private readonly calls: Calls,
    private readonly sites: readonly Site[],
  ) {}

  /** The calls that stand in the function itself, and not in its closures. */
  sitesIn(scope: FunctionInfo): Site[] {
    if (!this.byScope) {
      const { calls } = this;
      const connected = [...calls.all.values()].flatMap(({ callers }) => callers.map(({ site }) => site));
      this.byScope = new Map();
      for (const site of new Set([...this.sites, ...connected])) {
        if (!site.isRelay) append(this.byScope, site.place.scope, site);
      }
    }
    return this.byScope.get(scope) ?? [];
  }

  calleesOf(site: Site, seen = new Set<Site>()): FunctionInfo[] {
    if (seen.size === seen.add(site).size) return [];
    return site.connections.flatMap(
      ({ routine }) => routine.info ?? routine.relays.flatMap((relay) => this.calleesOf(relay, seen)),
    );
  }

  sitesTo(callee: FunctionInfo, mostGuesses = SEVERAL): Site[] {
    const { calls } = this;
    const routines = new Set([calls.all.get(callee)]);
    const sites: Site[] = [];
    for (const routine of routines) {
      for (const { site, guesses } of routine?.callers ?? []) {
        if (guesses > mostGuesses) continue;
        if (site.isRelay) routines.add(calls.groupAt(site));
        else sites.push(site);
      }
    }
    return sites;
  }

  /** A closure also counts as called where it is written, since one of PHP's functions may run it there. */
  callersOf(callee: FunctionInfo): FunctionInfo[] {
    return cached(this.callers, callee, () => {
      const around = callee.facts.form === 'closure' ? callee.file.functions[callee.facts.outer ?? -1] : undefined;
      return [...new Set([...this.sitesTo(callee).map(({ place }) => place.scope), ...(around ? [around] : [])])];
    });
  }

  /** The functions that may be running when one of these is. */
  above(starts: Iterable<FunctionInfo>): Set<FunctionInfo> {
    return closureOf(starts, (callee) => this.callersOf(callee));
  }

  /** Those of them that no guess leads from. */
  surelyAbove(starts: Iterable<FunctionInfo>): Set<FunctionInfo> {
    return closureOf(starts, (callee) => this.sitesTo(callee, 0).map(({ place }) => place.scope));
  }

  /** The functions that may run within one of these. */
  below(starts: Iterable<FunctionInfo>): Set<FunctionInfo> {
    return closureOf(starts, (scope) => [
      ...this.sitesIn(scope).flatMap((site) => this.calleesOf(site)),
      ...closuresIn(scope),
    ]);
  }
}

function closureOf(starts: Iterable<FunctionInfo>, next: (from: FunctionInfo) => FunctionInfo[]): Set<FunctionInfo> {
  const reached = new Set(starts);
  for (const from of reached) for (const to of next(from)) reached.add(to);
  return reached;
}
