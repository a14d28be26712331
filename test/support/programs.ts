import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

function installWithoutAsking(debianPackage) {
  if (!onPath('apt-get')) return;
  process.stderr.write(`These tests need ${debianPackage}, which is missing: installing it with apt-get.\n`);
  const sudo = process.getuid?.() === 0 ? '' : 'sudo -n';
  const apt = `${sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=180`;
  spawnSync('sh', ['-c', `${apt} update; ${apt} install -y --no-install-recommends ${debianPackage}`], {
    stdio: 'ignore',
  });
}

/** The path of a program that tests need. It is installed if that takes no question. */
export function requireProgram(name, { brew = name } = {}) {
  if (!onPath(name)) installWithoutAsking(name);
  const path = onPath(name);
  if (path) return path;
  const command = process.platform === 'darwin' ? `brew install ${brew}` : `sudo apt-get install ${name}`;
  throw new Error(`These tests need ${name}. Install it with: ${command}`);
}

/** Figures are laid out for the widths of Helvetica. A bare Linux has only DejaVu, which is wider. */
export function requireHelvetica() {
  if (spawnSync('fc-match', ['Helvetica'], { encoding: 'utf8' }).stdout?.includes('DejaVu'))
    installWithoutAsking('fonts-liberation');
}
