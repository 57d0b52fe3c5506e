/* global document, getComputedStyle -- in functions that the page runs */
// Here because in an app, app/shadcn.css is free to change.
import { readFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { compile } from 'tailwindcss'
import { expect, test } from '../fixtures'

const packages = {
  tailwindcss: 'node_modules/tailwindcss/index.css',
  'tw-animate-css': 'node_modules/tw-animate-css/dist/tw-animate.css',
}

async function loadStylesheet(name, base) {
  const path = packages[name] ?? join(base, name)
  return { path, base: dirname(path), content: await readFile(path, 'utf8') }
}

const [BRAND, BRAND_ON_DARK] = ['rgb(0, 0, 200)', 'rgb(160, 160, 255)']
const schemes = {
  light: { accentInk: BRAND, pale: 'rgb(242, 242, 244)', grey: 'rgb(98, 98, 108)' },
  dark: { accentInk: BRAND_ON_DARK, pale: 'rgb(32, 32, 37)', grey: 'rgb(163, 163, 173)' },
}

const colours = [
  ...['background', 'foreground', 'border', 'input', 'ring', 'sidebar-border', 'sidebar-ring'],
  ...['card', 'popover', 'primary', 'secondary', 'muted', 'accent', 'destructive']
    .concat('sidebar', 'sidebar-primary', 'sidebar-accent')
    .flatMap((name) => [name, `${name}-foreground`]),
  ...[1, 2, 3, 4, 5].map((number) => `chart-${number}`),
]

test("shadcn's classes and the kit's each keep their meaning, light and dark", async ({ page }) => {
  const { content, base } = await loadStylesheet('globals.css', 'app')
  const tailwind = await compile(content, { base, loadStylesheet })

  async function stylesOf(classes, { isInShadcn = false, property = 'backgroundColor' } = {}) {
    await page.setContent(`
      <html style="--brand: ${BRAND}; --brand-on-dark: ${BRAND_ON_DARK}">
      <style>${tailwind.build(classes)}</style>
      <div ${isInShadcn ? 'data-slot="card"' : ''}>${classes.map((each) => `<p class="${each}"></p>`).join('')}`)
    return page
      .locator('p')
      .evaluateAll((all, name) => all.map((each) => getComputedStyle(each)[name]), property)
  }

  for (const [colorScheme, { accentInk, pale, grey }] of Object.entries(schemes)) {
    await page.emulateMedia({ colorScheme })
    const fills = ['bg-accent', 'bg-brand', 'bg-muted', 'bg-primary']
    expect(await stylesOf(fills)).toEqual([BRAND, BRAND, pale, accentInk])
    expect(await stylesOf(fills, { isInShadcn: true })).toEqual([pale, BRAND, pale, accentInk])

    const texts = ['text-muted', 'text-muted-foreground', 'text-accent', 'text-accent-ink']
    const found = await stylesOf(texts, { isInShadcn: true, property: 'color' })
    expect(found).toEqual([grey, grey, BRAND, accentInk])

    expect(await stylesOf(colours.map((name) => `bg-${name}`))).not.toContain('rgba(0, 0, 0, 0)')
    expect((await stylesOf(['dark:bg-brand']))[0] === BRAND).toBe(colorScheme === 'dark')
  }
  await page.evaluate(() => void (document.adoptedStyleSheets = [])) // The fixture stops animations.
  expect(await stylesOf(['animate-in'], { property: 'animationName' })).toEqual(['enter'])
  expect(await stylesOf(['rounded-md', 'rounded-xl'], { property: 'borderRadius' })).toEqual([
    '6px',
    '12px',
  ])
})
