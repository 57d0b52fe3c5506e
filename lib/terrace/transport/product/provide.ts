// Imported by whatever starts work: a request, the server, the command line, a test.
import { provideProduct } from '@/lib/terrace/foundation/core/product'
import type * as provided from './product'

type Provided = typeof provided

declare module '@/lib/terrace/foundation/core/product' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Product extends Provided {}
}

// Loaded on first use, when every module that it leads to has finished loading.
provideProduct(() => import('./product'))
