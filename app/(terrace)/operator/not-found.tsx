export { PageNotFound as default, generateMetadata } from '@/components/page-not-found'
