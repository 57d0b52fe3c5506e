import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { API_KEY, postmarkError, resendError, startMailApi } from '@/tests/support/mail-api'
import { checkMail, currentMailer } from './current-mailer'

const [RESEND, POSTMARK] = ['RESEND_API_KEY', 'POSTMARK_SERVER_TOKEN']

const message = {
  from: { name: 'Acme, "Inc."', address: 'app@example.com' },
  to: 'ada@example.com',
  subject: 'Grüße',
  text: 'Hi',
  html: '<p>Hi</p>',
  attachments: [{ filename: 'a.pdf', content: Buffer.from([0, 255]) }],
}
const send = async (changes = {}) => (await currentMailer()).send({ ...message, ...changes })

let api
beforeEach(async () => {
  api = await startMailApi()
  vi.stubEnv('MAIL_API_URL', api.url)
  vi.stubEnv('MAIL_FROM', 'App <app@example.com>')
  vi.stubEnv('SMTP_URL', api.url.replace('http', 'smtp'))
})
afterEach(() => {
  vi.unstubAllEnvs()
  api.close()
})

const from = '"Acme, \\"Inc.\\"" <app@example.com>'
const replyTo = 'help@example.com'

test.each([
  [
    RESEND,
    { ...message, from, reply_to: replyTo, attachments: [{ filename: 'a.pdf', content: 'AP8=' }] },
  ],
  [
    POSTMARK,
    {
      From: from,
      To: message.to,
      ReplyTo: replyTo,
      Subject: message.subject,
      TextBody: message.text,
      HtmlBody: message.html,
      TrackLinks: 'None',
      Attachments: [{ Name: 'a.pdf', Content: 'AP8=', ContentType: 'application/pdf' }],
    },
  ],
])('%s takes the place of SMTP_URL', async (name, expected) => {
  vi.stubEnv(name, API_KEY)
  expect(await send({ replyTo })).toEqual({})
  expect(api.sent).toEqual([expected])
})

test.each([
  [RESEND, resendError(422, 'validation_error', 'Invalid `to` field. Wrong format.')],
  [POSTMARK, postmarkError(422, 406, 'The recipient is inactive.')],
  [POSTMARK, postmarkError(422, 300, "Error parsing 'To': Illegal email address 'x'.")],
  [POSTMARK, postmarkError(422, 300, "Invalid 'To' address: 'x'.")],
])('%s: %j is final', async (name, reply) => {
  vi.stubEnv(name, API_KEY)
  api.replies.push(reply)
  expect(await send()).toEqual({ refusal: expect.any(String) })
})

test.each([
  [RESEND, resendError(422, 'validation_error', 'Invalid `from` field.'), 'MAIL_FROM'],
  [RESEND, resendError(403, 'validation_error', 'You can only send to yourself.'), 'verified'],
  [RESEND, resendError(403, 'invalid_api_key', 'API key is invalid'), RESEND],
  [RESEND, resendError(409, 'concurrent_idempotent_requests', 'In progress'), 'later'],
  [RESEND, resendError(429, 'daily_quota_exceeded', 'Quota', { 'retry-after': '900' }), 'limits'],
  [RESEND, [200, '<html>A proxy</html>'], 'answered 200'],
  [POSTMARK, postmarkError(422, 300, "Error parsing 'From': Illegal address 'To'"), 'MAIL_FROM'],
  [POSTMARK, postmarkError(422, 400, 'No such sender signature'), 'Verify MAIL_FROM'],
  [POSTMARK, postmarkError(422, 412, 'The account is pending'), 'approved'],
  [POSTMARK, [413, ''], 'Attach less'],
  [POSTMARK, [503, 'null'], 'answered 503'],
  [POSTMARK, [307, '', { location: '/email' }], 'answered 307'],
])('%s: %j is retried', async (name, reply, words) => {
  vi.stubEnv(name, API_KEY)
  api.replies.push(reply)
  await expect(send()).rejects.toThrow(words)
  expect(api.requests).toHaveLength(1)
})

test('a short rate limit is waited out, a few times', async () => {
  vi.stubEnv(RESEND, API_KEY)
  const limited = resendError(429, 'rate_limit_exceeded', 'Slow down', { 'retry-after': '0' })
  api.replies.push(...Array(7).fill(limited))
  await expect(send()).rejects.toThrow('Slow down')
  await send()
  expect([api.requests.length, api.sent.length]).toEqual([8, 1])
})

test.each([
  [RESEND, { domainStatus: 'pending' }, 'has not verified example.com'],
  [POSTMARK, { deliveryType: 'Sandbox' }, 'sandbox'],
])('the check of %s sends nothing, and names what is wrong', async (name, fault, words) => {
  vi.stubEnv(name, API_KEY)
  await checkMail()
  Object.assign(api, fault)
  await expect(checkMail()).rejects.toThrow(words)
  vi.stubEnv(name, 'wrong')
  await expect(checkMail()).rejects.toThrow(name)
  api.close()
  await expect(checkMail()).rejects.toThrow('was not reached')
  expect(api.sent).toEqual([])
})

test.each([
  [resendError(401, 'restricted_api_key', 'This API key may only send.')],
  [[200, JSON.stringify({ data: [], has_more: true })]],
])('the check admits it when Resend does not show the domain: %j', async (reply) => {
  vi.stubEnv(RESEND, API_KEY)
  api.replies.push(reply)
  expect(await checkMail()).toMatch('Check there that example.com is verified')
})
