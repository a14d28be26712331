import { chromium } from 'playwright-core';
import { requireHelvetica, requireProgram } from './programs.js';

/** Headless Chromium: the one that MENISCA_CHROMIUM names, or else the one on PATH. */
export function launchBrowser() {
  const executablePath =
    process.env.MENISCA_CHROMIUM ?? requireProgram('chromium', { brew: '--cask chromium' });
  requireHelvetica();
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
