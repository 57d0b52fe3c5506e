// Amounts are decimal strings with two places, and never floating-point numbers. The invoice form
// runs this in the browser too.
import Big from 'big.js'
import { numberFormat } from '@/lib/terrace/client'

/**
 * Reads `1234.5`, `1,234.50` or `1.234,50`. Undefined for anything else, including `1,234`, whose
 * comma could mean either thing.
 */
export function parseAmount(text: string): string | undefined {
  // Before one or two last digits, a comma can only be the decimal mark.
  const hasComma = /^\s*-?(\d+|\d{1,3}([.\s]\d{3})+),\d{1,2}\s*$/.test(text)
  const amount = hasComma ? text.replace(/[.\s]/g, '').replace(',', '.') : text.trim()
  const isPlain = /^-?(\d{1,20}(\.\d{0,2})?|\.\d{1,2})$/.test(amount)
  const isGrouped = /^-?\d{1,3}(,\d{3}){1,6}\.\d{1,2}$/.test(amount)
  return isPlain || isGrouped ? fixed(new Big(amount.replaceAll(',', ''))) : undefined
}

/** Rounds half a cent away from zero. */
export function lineAmount({
  quantity,
  unitPrice,
}: {
  quantity: string
  unitPrice: string
}): string {
  return fixed(new Big(quantity).times(unitPrice).round(2, Big.roundHalfUp))
}

export function sum(amounts: string[]): string {
  return fixed(amounts.reduce((total, amount) => total.plus(amount), new Big(0)))
}

export function formatMoney(locale: string, amount: string, currency: string): string {
  // Given a string, Intl keeps every digit.
  return numberFormat(locale, { style: 'currency', currency }).format(amount as `${number}`)
}

function fixed(amount: Big): string {
  return amount.eq(0) ? '0.00' : amount.toFixed(2)
}
