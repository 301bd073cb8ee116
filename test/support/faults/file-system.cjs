// Counts the steps that change the file system, and at step FAULT_STEP does what FAULT names.
const fs = require('node:fs');

const { FAULT, FAULT_STEP, FAULT_FILE } = process.env;
const { appendFileSync, writeSync } = fs;
const diskFull = () => Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });

const FAULTS = {
  kill: () => process.kill(process.pid, 'SIGKILL'),
  interrupt: () => process.kill(process.pid, 'SIGINT'),
  edit: () => appendFileSync(FAULT_FILE, '// edited meanwhile\n'),
  error: () => {
    throw diskFull();
  },
  // The disk stays full from this step on.
  full: () => undefined,
};

let [step, depth] = [0, 0];
for (const name of ['mkdirSync', 'writeFileSync', 'renameSync', 'rmSync']) {
  const original = fs[name];
  fs[name] = (...args) => {
    const [target, content] = args;
    const isStep = depth === 0 && (name !== 'rmSync' || fs.existsSync(target));
    depth++;
    try {
      if (isStep && ++step === Number(FAULT_STEP)) {
        writeSync(2, 'fault injected\n');
        const isTorn = name === 'writeFileSync' && (FAULT === 'kill' || FAULT === 'error');
        if (isTorn) original(target, content.slice(0, content.length >> 1));
        FAULTS[FAULT]();
      }
      if (isStep && FAULT === 'full' && step >= Number(FAULT_STEP) && name === 'writeFileSync' && content.length > 0)
        throw diskFull();
      return original(...args);
    } finally {
      depth--;
    }
  };
}
