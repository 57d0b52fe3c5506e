import { chromium } from '@playwright/test'
import { findBrowser } from '@/scripts/local/browser'
import type { Fleet } from './fleet'
import type { Visited } from './serve'

export type Click = { path: string; headers: Record<string, string> }

/** What a real browser asks for: the scripts of the members page, and that page after a click. */
export async function watchBrowser(
  { env }: Fleet,
  { id, slug }: Visited,
): Promise<{ scripts: string[]; click: Click }> {
  const found = { ...process.env, ...(await findBrowser()) }
  const browser = await chromium.launch({
    executablePath: found.TEST_BROWSER,
    env: { ...found, LD_LIBRARY_PATH: found.TEST_BROWSER_LIBRARIES ?? found.LD_LIBRARY_PATH },
  })
  try {
    const url = `http://${slug}.localhost:${env.PORT}`
    const page = await browser.newPage()
    await page.context().addCookies([{ name: `terrace.in-${id}`, value: slug, url }])

    const asked: string[] = []
    page.on('request', (request) => asked.push(request.url().replace(url, '')))
    await page.goto(`${url}/settings/members`, { waitUntil: 'networkidle' })
    const scripts = asked.filter((path) => /\.js($|\?)/.test(path))

    await page.goto(`${url}/settings`, { waitUntil: 'networkidle' })
    const [request] = await Promise.all([
      page.waitForRequest(/\/settings\/members/),
      page.getByRole('link', { name: 'Members', exact: true }).click(),
    ])
    const ofRouter = Object.entries(request.headers()).filter(([name]) => /^(rsc|next-)/.test(name))
    return {
      scripts,
      click: { path: request.url().replace(url, ''), headers: Object.fromEntries(ofRouter) },
    }
  } finally {
    await browser.close()
  }
}
