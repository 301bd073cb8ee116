// Ends any worker thread that finishes a file whose facts hold the word in CRASH_ON, and marks each start of one.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const { CRASH_ON } = process.env;

if (!isMainThread) {
  writeSync(2, 'worker started\n');
  const { stringify } = JSON;
  JSON.stringify = (...args) => {
    const json = stringify(...args);
    if (CRASH_ON && json?.includes(CRASH_ON)) process.exit(9);
    return json;
  };
}
