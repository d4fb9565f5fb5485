import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { onTestFinished, vi } from 'vitest';

/** Runs `intercept` before each call of this function for a path, since root can read anything. */
export function onCall(name, path, intercept) {
  const real = fs.promises[name];
  const spy = vi.spyOn(fs.promises, name).mockImplementation(async (given, ...rest) => {
    if (String(given).endsWith(path)) await intercept();
    return real(given, ...rest);
  });
  const restore = () => {
    spy.mockRestore();
    syncBuiltinESMExports();
  };
  syncBuiltinESMExports();
  onTestFinished(restore);
  return restore;
}
