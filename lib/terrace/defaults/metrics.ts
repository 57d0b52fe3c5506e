// An earlier release's name for this file.
export { figures as metrics } from '@/config/figures'
