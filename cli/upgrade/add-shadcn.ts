// The files that `shadcn add` needs are the adopter's, so an app gets each only if it lacks it.
import { editJson, type Json } from '@/cli/new/edits'
import type { Project } from '@/cli/new/project'

const [SETTINGS, THEME, UTILS] = ['components.json', 'app/shadcn.css', 'lib/utils.ts']
const OTHER_UTILS = 'components/shadcn/lib/utils'

/** Any use of `muted` but for text, such as `bg-muted`. That was the grey of text, and is now pale. */
const MUTED_FILL = /(?<![\w-])(?!text-)[a-z-]*-muted(?![\w-])(?!:)/

const KEEP_MUTED = `
/* Your pages used \`muted\` as the grey of text, so it is pale only inside shadcn's components. */
html:root {
  --muted: var(--muted-ink);
}

[data-slot] {
  --muted: var(--subtle);
}
`

const usesMutedFill = (app: Project): boolean =>
  [...app].some(
    ([path, { content }]) =>
      /^(app|components)\/.*\.([jt]sx?|css)$/.test(path) &&
      MUTED_FILL.test(String(content).replace('--color-muted: var(--muted)', '')),
  )

export function addShadcn(files: Project, app: Project, release: Project): void {
  const [settings, theme, utils] = [SETTINGS, THEME, UTILS].map((path) => release.get(path))
  // Once only: whoever has deleted the others since does not want them back.
  if (!settings || !theme || !utils || files.has(THEME)) return

  const hasSettings = files.has(SETTINGS)
  const addition = !hasSettings && usesMutedFill(app) ? KEEP_MUTED : ''
  files.set(THEME, { content: String(theme.content) + addition })
  if (hasSettings) return

  files.set(SETTINGS, settings)
  const own = [...files].find(([path]) => /^lib\/utils(\/index)?\.[jt]sx?$/.test(path))?.[1]
  if (!own) files.set(UTILS, utils)
  else if (!/\bexport (function |const |\{[^}]*\b)cn\b/.test(String(own.content))) {
    files.set(`${OTHER_UTILS}.ts`, utils)
    editJson(files, SETTINGS, (json) => ((json.aliases as Json).utils = `@/${OTHER_UTILS}`))
  }
}
