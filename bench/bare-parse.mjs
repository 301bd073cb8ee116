// The yardstick: one thread of php-parser, as it ships, over every PHP file of a folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from 'php-parser';

const parser = new Engine({ parser: { version: '8.4', extractDoc: true }, ast: { withPositions: true } });
const count = { files: 0, lines: 0, rejected: 0 };

function parseFolder(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && !['.git', 'node_modules', 'vendor'].includes(entry.name)) parseFolder(path);
    else if (entry.isFile() && /\.(?:php|phtml|inc)$/.test(entry.name)) parseFile(path);
  }
}

function parseFile(path) {
  const source = readFileSync(path, 'latin1');
  count.files++;
  for (let feed = source.indexOf('\n'); feed >= 0; feed = source.indexOf('\n', feed + 1)) count.lines++;
  try {
    parser.parseCode(source, path);
  } catch {
    count.rejected++;
  }
}

parseFolder(process.argv[2]);
process.stdout.write(JSON.stringify(count));
