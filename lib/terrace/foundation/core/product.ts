import { singleton } from './singleton'

/**
 * The parts of config/ that may import product code: meters, services, hooks and the like. Product
 * code imports the platform, so the platform cannot import these. transport/product fills this in.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Product {}

type Slot = { load?: () => Promise<Product>; loaded?: Promise<Product> }

const slot = singleton('product', (): Slot => ({}))

export function provideProduct(load: () => Promise<Product>): void {
  Object.assign(slot(), { load, loaded: undefined })
}

export function product(): Promise<Product> {
  const { load } = slot()
  if (!load) throw new Error('The app is not set up here. Run scripts with `terrace run`.')
  return (slot().loaded ??= load())
}
