import mime from 'nodemailer/lib/mime-funcs/index.js'
import { formatSender } from './headers'
import { callApi, type Reply } from './mail-api'
import type { Mailer } from './mailer'

const API = 'https://api.postmarkapp.com'

/** Postmark's own codes. The first covers every field of a mail. */
const INVALID_FIELD = 300
const INACTIVE_RECIPIENT = 406
const UNKNOWN_SENDER = [400, 401]

type Body = { ErrorCode: number; Message: string; ID: number; DeliveryType: string }

function remedyFor({ status, body: { ErrorCode = 0 } }: Reply<Body>): string {
  if (status === 401)
    return "Put a server's API token, not the account's, in POSTMARK_SERVER_TOKEN."
  if (UNKNOWN_SENDER.includes(ErrorCode)) return 'Verify MAIL_FROM or its domain at Postmark.'
  if (status === 413) return 'Attach less: Postmark takes 10 MB a mail, after Base64 encoding.'
  if (status === 422) return 'Check MAIL_FROM, and that the account is approved and has credit.'
  return 'Try again later.'
}

function explain(reply: Reply<Body>): never {
  const said = reply.body.Message ?? 'no reason given'
  throw new Error(`Postmark answered ${reply.status} (${said}).\n${remedyFor(reply)}`)
}

export function postmarkMailer(token: string): Mailer {
  const headers = { 'x-postmark-server-token': token }
  return {
    async send({ from, to, replyTo, subject, text, html, attachments }) {
      const json = JSON.stringify({
        From: formatSender(from),
        To: to,
        ReplyTo: replyTo,
        Subject: subject,
        TextBody: text,
        HtmlBody: html,
        TrackLinks: 'None', // Links sign people in, so they must not pass through a tracker.
        Attachments: attachments?.map(({ filename, content }) => ({
          Name: filename,
          Content: content.toString('base64'),
          ContentType: mime.detectMimeType(filename),
        })),
      })
      const reply = await callApi<Body>(API, '/email', headers, json)
      const { ErrorCode, Message = 'Refused' } = reply.body
      if (reply.status < 300 && ErrorCode === 0) return {}
      const isRecipient =
        ErrorCode === INACTIVE_RECIPIENT ||
        (ErrorCode === INVALID_FIELD && /^[\w ]+'To'/.test(Message))
      return isRecipient ? { refusal: Message } : explain(reply)
    },

    async check() {
      const reply = await callApi<Body>(API, '/server', headers)
      if (!reply.body.ID) explain(reply)
      if (reply.body.DeliveryType !== 'Sandbox')
        return 'Postmark accepts the token of a live server.'
      throw new Error(
        "This Postmark server is a sandbox, which delivers nothing.\nPut a live server's token in POSTMARK_SERVER_TOKEN.",
      )
    },
  }
}
