import { render } from '@react-email/render'
import type { ComponentProps, CSSProperties, ReactNode } from 'react'
import type { Branding } from '@/lib/terrace/tenancy/options/branding'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Email } from './email'

const text = { fontSize: 14, lineHeight: '24px', margin: '16px 0' }
const BUTTON_PADDING = '12px 20px'

const styles = {
  page: { background: '#f4f4f5', color: '#18181b', fontFamily: 'system-ui, sans-serif' },
  card: { background: '#fff', borderRadius: 12, margin: '32px auto', maxWidth: 520 },
  logo: { border: 0, display: 'block', marginBottom: 12, maxWidth: 200 },
  brand: { ...text, fontWeight: 600, margin: 0 },
  heading: { fontSize: 20 },
  paragraph: { ...text, whiteSpace: 'pre-line' },
  code: { ...text, fontSize: 32, fontWeight: 600, letterSpacing: 6, lineHeight: '40px' },
  cell: { borderTop: '1px solid #e4e4e7', fontSize: 14, padding: '8px 0' },
  // Outlook for Windows ignores a link's padding, so there the cell has it.
  button: { borderRadius: 8, msoPaddingAlt: BUTTON_PADDING },
  link: { color: '#fff', display: 'block', padding: BUTTON_PADDING, textDecoration: 'none' },
  footnote: { ...text, color: '#63636b', fontSize: 13, margin: '16px 0 0' },
}

/** Tables are the only layout that every mail client supports. */
function Table({ children, ...props }: ComponentProps<'table'>): ReactNode {
  return (
    <table role="presentation" border={0} cellPadding={0} cellSpacing={0} {...props}>
      <tbody>{children}</tbody>
    </table>
  )
}

function Box({
  cell,
  children,
  ...props
}: ComponentProps<'table'> & { cell: CSSProperties }): ReactNode {
  return (
    <Table {...props}>
      <tr>
        <td style={cell}>{children}</td>
      </tr>
    </Table>
  )
}

export function toHtml(
  { subject, paragraphs, code, rows, action, footnote }: Email,
  { name, accent, logo }: Branding,
  locale: string,
): Promise<string> {
  return render(
    <html lang={locale} dir="ltr">
      <head>
        <meta httpEquiv="Content-Type" content="text/html; charset=UTF-8" />
        <meta name="x-apple-disable-message-reformatting" />
      </head>
      <body style={{ background: styles.page.background }}>
        {/* Some clients drop the body's styles. */}
        <Box width="100%" cell={styles.page}>
          <Box width="100%" align="center" style={styles.card} cell={{ padding: 32 }}>
            {logo && <img src={rootUrl(logo)} alt="" height={40} style={styles.logo} />}
            <p style={{ ...styles.brand, color: accent }}>{name}</p>
            <h1 style={styles.heading}>{subject}</h1>
            {paragraphs.map((paragraph, index) => (
              <p key={index} style={styles.paragraph}>
                {paragraph}
              </p>
            ))}
            {code && <p style={styles.code}>{code}</p>}
            {rows && (
              <Table width="100%">
                {rows.map(([label, figure], index) => (
                  <tr key={index}>
                    <td style={styles.cell}>{label}</td>
                    <td style={styles.cell} align="right">
                      {figure}
                    </td>
                  </tr>
                ))}
              </Table>
            )}
            {action && (
              <Box cell={{ paddingTop: 16 }}>
                <Box cell={{ ...styles.button, background: accent }}>
                  <a href={action.url} target="_blank" style={styles.link}>
                    {action.label}
                  </a>
                </Box>
              </Box>
            )}
            {footnote && <p style={styles.footnote}>{footnote}</p>}
          </Box>
        </Box>
      </body>
    </html>,
  )
}
