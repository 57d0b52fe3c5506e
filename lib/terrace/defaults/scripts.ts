export const Scripts = (_props: { nonce: string }): null => null
