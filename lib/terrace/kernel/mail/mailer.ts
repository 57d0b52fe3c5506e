export type Sender = { name: string; address: string }

export type Message = {
  from: Sender
  to: string
  replyTo?: string
  subject: string
  text: string
  html: string
  attachments?: { filename: string; content: Buffer }[]
}

/** With a `refusal`, in the service's words, the recipient's address takes no mail. */
export type Outcome = { refusal?: string }

/** A way to deliver mail. */
export type Mailer = {
  /** Throws for every failure that is not the recipient's, since that may be mended. */
  send: (message: Message) => Promise<Outcome>
  /** Tries the credentials, and sends nothing. Its error has the remedy on the last line. */
  check: () => Promise<string>
}
