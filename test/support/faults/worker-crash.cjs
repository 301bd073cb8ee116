// Ends any worker thread that finishes a file whose facts hold the word in CRASH_ON, and records each start of one.
const { Buffer } = require('node:buffer');
const { writeSync } = require('node:fs');
const { isMainThread, MessagePort } = require('node:worker_threads');

const { CRASH_ON } = process.env;

if (!isMainThread) {
  writeSync(2, 'worker started\n');
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message, ...rest) {
    if (CRASH_ON && message?.result?.some(({ bytes }) => Buffer.from(bytes).includes(CRASH_ON))) process.exit(9);
    return postMessage.call(this, message, ...rest);
  };
}
