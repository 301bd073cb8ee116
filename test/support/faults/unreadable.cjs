// Denies reading whatever has "secret" in its name, which file modes cannot do to the superuser.
const fs = require('node:fs');
const { basename } = require('node:path');

for (const name of ['openSync', 'readdirSync']) {
  const original = fs[name];
  fs[name] = (path, ...rest) => {
    if (basename(String(path)).includes('secret'))
      throw Object.assign(new Error('EACCES: permission denied'), { code: 'EACCES' });
    return original(path, ...rest);
  };
}
