// An earlier release's name for this file.
export { productSteps as onboardingSteps } from '@/config/first-steps'
