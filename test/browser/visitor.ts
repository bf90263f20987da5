import { existsSync } from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import type { Service } from './service.ts';

const DESKTOP = { width: 1360, height: 860 };
const TABLET = { width: 820, height: 1100 };
const PHONE = { width: 390, height: 844 };
const OFFLINE = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];

/** A folder that gets a picture of every screen that the tests inspect. */
const SCREENSHOTS = process.env.GALLEY_SCREENSHOTS;

function launch(): Promise<Browser> {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const executablePath = folders.map((folder) => path.join(folder, 'chromium')).find(existsSync);
  if (!executablePath) throw new Error('These tests need `chromium` on PATH. On Debian: apt-get install chromium.');
  return chromium.launch({ executablePath, args: OFFLINE });
}

/** A person with a browser of their own. Their test fails if the UI throws or breaks its content security policy. */
export class Visitor {
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async arrive(service: Service, options: BrowserContextOptions = {}): Promise<Visitor> {
    const browser = await launch();
    const context = await browser.newContext({
      baseURL: service.url,
      viewport: DESKTOP,
      reducedMotion: 'reduce',
      ...options,
    });
    context.setDefaultTimeout(60_000);
    const visitor = new Visitor(await context.newPage());
    const { page, faults } = visitor;
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (line) => /Content Security Policy/.test(line.text()) && faults.push(line.text()));
    onTestFinished(async ({ task }) => {
      if (SCREENSHOTS && task.result?.state === 'fail')
        await page.screenshot({ path: `${SCREENSHOTS}/failed-${task.id}.png` });
      await browser.close();
      expect(faults).toEqual([]);
    });
    return visitor;
  }

  static async signedIn(service: Service, next: string, options?: BrowserContextOptions): Promise<Visitor> {
    const visitor = await Visitor.arrive(service, options);
    await visitor.page.goto(`/sign-in#${new URLSearchParams({ code: service.token, next })}`);
    await visitor.page.getByRole('navigation', { name: 'Main' }).waitFor();
    return visitor;
  }

  /** A button, or a link that looks like one. */
  control(name: string | RegExp, within: Locator | Page = this.page): Locator {
    const options = { name, exact: true };
    return within.getByRole('button', options).or(within.getByRole('link', options));
  }

  press(name: string | RegExp, within?: Locator): Promise<void> {
    return this.control(name, within).click();
  }

  fill(label: string, value: string): Promise<void> {
    return this.page.getByLabel(label, { exact: true }).fill(value);
  }

  region(name: string): Locator {
    return this.page.getByRole('region', { name, exact: true });
  }

  async sees(text: string | RegExp, within: Locator | Page = this.page): Promise<void> {
    await within.getByText(text).first().waitFor();
  }

  /** Answers the open dialog, typing the name that it asks for. */
  async confirm(label: string | RegExp, name?: string): Promise<void> {
    const dialog = this.page.getByRole('dialog');
    if (name) await dialog.getByLabel(`Type ${name} to confirm`).fill(name);
    await this.press(label, dialog);
    await dialog.waitFor({ state: 'detached' });
  }

  /** The reason that a disabled action shows when the keyboard reaches it. */
  async whyNot(name: string | RegExp, within?: Locator): Promise<string> {
    const control = this.control(name, within).and(this.page.locator('[aria-disabled]'));
    await this.page.keyboard.press('Shift');
    await control.focus();
    const reason = await this.page.getByRole('tooltip').innerText();
    await control.blur();
    await this.page.getByRole('tooltip').waitFor({ state: 'detached' });
    return reason;
  }

  /** Checks the screen with axe in both themes, and that it fits a tablet, or a phone too. */
  async inspect(screen: string, { onPhone = false } = {}): Promise<void> {
    const { page } = this;
    await page.waitForFunction(() => !document.querySelector('[data-loading], [aria-busy="true"]'));
    if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.locator(`html[data-mantine-color-scheme="${colorScheme}"]`).waitFor();
      await this.#photograph(`${screen}-${colorScheme}`);
      expect.soft(await page.evaluate(seriousFaults), `${screen}, ${colorScheme}`).toEqual([]);
    }
    for (const [device, size] of Object.entries({ tablet: TABLET, ...(onPhone && { phone: PHONE }) })) {
      await page.setViewportSize(size);
      await this.#photograph(`${screen}-${device}`);
      const width = await page.evaluate(() => document.documentElement.scrollWidth);
      expect.soft(width, `${screen}, on a ${device}`).toBeLessThanOrEqual(size.width);
    }
    await page.setViewportSize(DESKTOP);
  }

  async #photograph(name: string): Promise<void> {
    if (!SCREENSHOTS) return;
    await Promise.all(this.page.frames().map((frame) => frame.waitForLoadState().catch(() => {})));
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`), animations: 'disabled', fullPage: true });
  }
}

/** Runs in the page. Frames hold a site's own content, which is not Galley's to judge. */
async function seriousFaults(): Promise<string[]> {
  const fading = document.getAnimations().filter((animation) => animation instanceof CSSTransition);
  await Promise.allSettled(fading.map(({ finished }) => finished));
  const { violations } = await (window as unknown as { axe: typeof axe }).axe.run({
    iframes: false,
    resultTypes: ['violations'],
  });
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
    );
}
