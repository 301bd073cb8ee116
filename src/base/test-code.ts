const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|fixtures?|__(?:tests|fixtures|mocks)__|test[-_]?(?:suite|data))\//i;

export function isTestCode(path: string): boolean {
  return TEST_FOLDER.test(path);
}
