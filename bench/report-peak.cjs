// Loaded before a measured Node process. Its threads share one resident set, so this is the whole peak.
// It is CommonJS, since starting the loader for ES modules would slow the very process being measured.
const { writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const PEAK_DESCRIPTOR = 3;

if (isMainThread) process.on('exit', () => writeSync(PEAK_DESCRIPTOR, String(process.resourceUsage().maxRSS)));
