import type { Log } from 'sarif';
import { describe, expect, it } from 'vitest';
import { Sandbox } from '../support/cli.js';
import { APPLICATION, HELD_BACK, OBSERVED } from '../support/projects.js';

const PROJECT = { ...APPLICATION, ...OBSERVED, ...HELD_BACK };

describe('certainty and traces', () => {
  it('are in JSON', async () => {
    const { findings } = await new Sandbox(PROJECT).json();
    const [observed, guessed] = findings.map(({ blockers }) => blockers[0]);
    expect(observed?.certainty).toBe('certain');
    expect(observed?.evidence).toMatch(/^hands a Parcel/);
    expect(observed?.trace.at(0)).toEqual({ path: 'post.php', line: 3 });
    expect(observed?.trace.at(-1)).toEqual({ path: 'send.php', line: 5 });
    expect(guessed).toMatchObject({ certainty: 'possible', trace: [{ path: 'show.php', line: 3 }] });
    expect(guessed?.evidence).toMatch(/^may call getWeight/);
  });

  it('are listed by explain and --verbose, and not by the brief summary', async () => {
    const project = new Sandbox(PROJECT);
    const trace = /\n {4}from post\.php:3\n(?: {4}via {2}\S+\n)+ {4}to {3}send\.php:5\n/;
    expect((await project.run(['explain', 'Parcel::$width'])).stdout).toMatch(trace);
    const { stderr } = await project.run(['--verbose']);
    expect(stderr).toMatch(trace);
    expect(stderr, 'a trace of one place').not.toContain('from show.php');
    expect((await project.run([])).stderr).not.toContain('from post.php');
  });

  it('are code flows in SARIF', async () => {
    const log = JSON.parse((await new Sandbox(PROJECT).run(['--format', 'sarif'])).stdout) as Log;
    const [observed, guessed] = log.runs[0]?.results ?? [];
    const steps = observed?.codeFlows?.[0]?.threadFlows[0]?.locations ?? [];
    const files = steps.map(({ location }) => location?.physicalLocation?.artifactLocation?.uri);
    expect([...new Set(files)]).toEqual(['post.php', 'send.php']);
    expect(guessed?.codeFlows).toBeUndefined();
    expect(guessed?.relatedLocations?.[0]?.properties).toEqual({ certainty: 'possible' });
  });
});
