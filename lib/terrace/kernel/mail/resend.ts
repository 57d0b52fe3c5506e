import { formatSender, senderFor } from './headers'
import { callApi, type Reply } from './mail-api'
import type { Mailer } from './mailer'

const API = 'https://api.resend.com'

type Domain = { name: string; status: string }
type Body = { id: string; name: string; message: string; data: Domain[]; has_more: boolean }

function remedyFor({ status, body: { message = '' } }: Reply<Body>): string {
  if (/api key/i.test(message) || status === 401)
    return 'Put a current key from resend.com/api-keys in RESEND_API_KEY.'
  if (status === 429) return "Wait, or raise the account's limits at Resend."
  if ([400, 403, 422].includes(status))
    return 'Check that the domain of MAIL_FROM is verified at resend.com/domains.'
  return 'Try again later.'
}

function explain(reply: Reply<Body>): never {
  const said = reply.body.message ?? 'no reason given'
  throw new Error(`Resend answered ${reply.status} (${said}).\n${remedyFor(reply)}`)
}

export function resendMailer(key: string): Mailer {
  const headers = { authorization: `Bearer ${key}` }
  return {
    async send({ from, replyTo, attachments, ...message }) {
      const json = JSON.stringify({
        ...message,
        from: formatSender(from),
        reply_to: replyTo,
        attachments: attachments?.map(({ filename, content }) => ({
          filename,
          content: content.toString('base64'),
        })),
      })
      const reply = await callApi<Body>(API, '/emails', headers, json)
      const { status, body } = reply
      if (status < 300 && body.id) return {}
      // One error name covers every field, so only the message tells the recipient from the sender.
      const isRecipient =
        [400, 422].includes(status) && /^Invalid .to. field/.test(body.message ?? '')
      return isRecipient ? { refusal: body.message } : explain(reply)
    },

    async check() {
      const reply = await callApi<Body>(API, '/domains?limit=100', headers)
      const { name, data, has_more } = reply.body
      const domain = senderFor().address.replace(/^.*@/, '').toLowerCase()
      const status = data?.find((each) => each.name.toLowerCase() === domain)?.status
      // A key that may only send cannot list the domains.
      if (name === 'restricted_api_key' || (has_more && !status))
        return `Resend accepts the key. Check there that ${domain} is verified.`
      if (!data) explain(reply)
      if (/^(verified|partially)/.test(status ?? ''))
        return `Resend accepts the key, and has verified ${domain}.`
      throw new Error(
        `Resend has not verified ${domain}.\nVerify it at resend.com/domains, or change MAIL_FROM.`,
      )
    },
  }
}
