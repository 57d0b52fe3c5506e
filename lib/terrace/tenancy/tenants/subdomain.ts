import { z } from 'zod'

/** A slug as a form takes it. Host names ignore case, so capitals are no mistake. */
export const subdomain = z.string().trim().toLowerCase().min(1)
