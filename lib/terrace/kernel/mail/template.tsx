import {
  Body,
  Button,
  Column,
  Container,
  Head,
  Heading,
  Html,
  Img,
  Row,
  Text,
} from '@react-email/components'
import { render } from '@react-email/render'
import type { Branding } from '@/lib/terrace/tenancy/options/branding'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Email } from './email'

const styles = {
  body: { background: '#f4f4f5', color: '#18181b', fontFamily: 'system-ui, sans-serif' },
  card: { background: '#fff', borderRadius: 12, margin: '32px auto', maxWidth: 520, padding: 32 },
  brand: { fontWeight: 600, margin: 0 },
  heading: { fontSize: 20 },
  paragraph: { whiteSpace: 'pre-line' },
  code: { fontSize: 32, fontWeight: 600, letterSpacing: 6, lineHeight: '40px' },
  cell: { borderTop: '1px solid #e4e4e7', fontSize: 14, padding: '8px 0' },
  button: { borderRadius: 8, color: '#fff', marginTop: 16, padding: '12px 20px' },
  footnote: { color: '#63636b', fontSize: 13, marginBottom: 0 },
}

export function toHtml(
  { subject, paragraphs, code, rows, action, footnote }: Email,
  { name, accent, logo }: Branding,
  locale: string,
): Promise<string> {
  return render(
    <Html lang={locale}>
      <Head />
      <Body style={styles.body}>
        <Container style={styles.card}>
          {logo && (
            <Img
              src={rootUrl(logo)}
              alt=""
              height={40}
              style={{ marginBottom: 12, maxWidth: 200 }}
            />
          )}
          <Text style={{ ...styles.brand, color: accent }}>{name}</Text>
          <Heading style={styles.heading}>{subject}</Heading>
          {paragraphs.map((paragraph, index) => (
            <Text key={index} style={styles.paragraph}>
              {paragraph}
            </Text>
          ))}
          {code && <Text style={styles.code}>{code}</Text>}
          {rows?.map(([label, figure], index) => (
            <Row key={index}>
              <Column style={styles.cell}>{label}</Column>
              <Column style={styles.cell} align="right">
                {figure}
              </Column>
            </Row>
          ))}
          {action && (
            <Button href={action.url} style={{ ...styles.button, background: accent }}>
              {action.label}
            </Button>
          )}
          {footnote && <Text style={styles.footnote}>{footnote}</Text>}
        </Container>
      </Body>
    </Html>,
  )
}
