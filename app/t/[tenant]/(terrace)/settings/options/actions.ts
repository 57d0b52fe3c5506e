'use server'

import { removeLogo, setLogo } from '@/lib/terrace/management/options/logo'
import { setOptions } from '@/lib/terrace/management/options/set-options'
import { formAction } from '@/lib/terrace/transport/web/form-action'

export const save = formAction(setOptions, { message: (t) => t('ui.saved') })
export const upload = formAction(setLogo)
export const remove = formAction(removeLogo)
