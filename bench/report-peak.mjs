// Loaded before a measured Node process. Its threads share one resident set, so this is the whole peak.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const PEAK_DESCRIPTOR = 3;

if (isMainThread) process.on('exit', () => writeSync(PEAK_DESCRIPTOR, String(process.resourceUsage().maxRSS)));
