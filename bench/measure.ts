import { execFile, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const SAMPLE_MS = 200;

export interface Measurement {
  seconds: number;
  /** Resident memory. */
  peakKilobytes: number;
  stdout: Buffer;
}

/** The process reports its own peak as it exits. */
export async function measureNode(args: string[], cwd: string, env: NodeJS.ProcessEnv = {}): Promise<Measurement> {
  const preload = fileURLToPath(new URL('report-peak.cjs', import.meta.url));
  const started = performance.now();
  const child = spawn(process.execPath, ['--require', preload, ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const closed = new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  const read = (descriptor: number): Promise<Buffer> => buffer(child.stdio[descriptor] as Readable);
  const [stdout, stderr, peak] = await Promise.all([read(1), read(2), read(3), closed]);
  if (child.exitCode !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stderr.toString().slice(-2000)}`);
  return { seconds: (performance.now() - started) / 1000, peakKilobytes: Number(peak.toString()), stdout };
}

/** A peer may run many processes, so the memory of its whole group is sampled. Its exit code is only reported. */
export async function measureCommand(line: string, cwd: string): Promise<Measurement & { exitCode: number | null }> {
  const started = performance.now();
  const child = spawn(line, { cwd, shell: true, detached: true, stdio: 'ignore' });
  const stop = (): never => {
    if (child.pid !== undefined) process.kill(-child.pid, 'SIGTERM');
    process.exit(130);
  };
  let peakKilobytes = 0;
  const sample = async (): Promise<void> => {
    const now = await groupKilobytes(child.pid);
    peakKilobytes = Math.max(peakKilobytes, now);
  };
  const sampler = setInterval(() => void sample(), SAMPLE_MS);
  process.on('SIGINT', stop);
  await new Promise((resolve, reject) => child.on('close', resolve).on('error', reject));
  process.off('SIGINT', stop);
  clearInterval(sampler);
  return {
    seconds: (performance.now() - started) / 1000,
    peakKilobytes,
    stdout: Buffer.alloc(0),
    exitCode: child.exitCode,
  };
}

async function groupKilobytes(group: number | undefined): Promise<number> {
  const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pgid=,rss=']);
  const members = [...stdout.matchAll(/(\d+) +(\d+)/g)].filter(([, id]) => Number(id) === group);
  return members.reduce((sum, [, , size]) => sum + Number(size), 0);
}
