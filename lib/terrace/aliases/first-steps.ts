export type { OnboardingStep as ProductStep } from '@/lib/terrace/management/onboarding/onboarding'
