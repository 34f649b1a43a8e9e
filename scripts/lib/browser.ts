import { type Browser, chromium } from 'playwright-core';
import { onPath } from './get-prometheus.ts';

export function launchBrowser(): Promise<Browser> {
  // Ubuntu's chromium is a snap, which cannot use Playwright's temporary profile.
  const executablePath = onPath('google-chrome') ?? onPath('chromium');
  if (!executablePath) throw new Error('neither chromium nor google-chrome is on PATH');
  const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  return chromium.launch({ executablePath, args });
}
