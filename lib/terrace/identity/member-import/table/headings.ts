import { fold } from '../tidy'

/** `name` is the whole name, unless there is a first name beside it, as in "Prénom, Nom". */
export type Field = 'email' | 'fullName' | 'name' | 'firstName' | 'lastName' | 'role'

/** English, German and French. Case, accents, spaces, punctuation and a plural s do not count. */
const SPELLINGS: Record<Field, string[]> = {
  email: [
    'email, mail, email address, email addresses, mail address, email id',
    'E-Mail-Adresse, E-Mail-Adressen, Mailadresse, Mailadressen',
    'courriel, mél, adresse e-mail, adresse mail, adresse courriel, adresse de courriel',
    'adresse électronique, adresse de messagerie, courrier électronique',
  ],
  fullName: [
    'full name, display name, contact name, employee name, member name, first and last name',
    'vollständiger Name, voller Name, Anzeigename, Vor- und Nachname',
    'nom complet, nom et prénom, prénom et nom, nom prénom, prénom nom, nom affiché',
  ],
  name: ['name, Namen, nom'],
  firstName: ['first name, first, given name, forename, Vorname, prénom'],
  lastName: ['last name, last, family name, surname, Nachname, Familienname, nom de famille'],
  role: [
    'role, role name, user role, member role, access, access level, permission',
    'Rolle, Rollen, Benutzerrolle, Berechtigung, Berechtigungen',
    'rôle utilisateur, droits, niveau d’accès',
  ],
}

const fields = new Map(
  (Object.keys(SPELLINGS) as Field[]).flatMap((field) =>
    SPELLINGS[field].flatMap((line) => line.split(', ')).map((text) => [keyOf(text), field]),
  ),
)

export function fieldOf(heading: string): Field | undefined {
  return heading.length > 50 ? undefined : fields.get(keyOf(heading))
}

/** "Work email" may head the emails, but so may "Manager's email" beside it. */
export function mentionsEmail(heading: string): boolean {
  return /\b(e[-_ ]?mail|courriel)/i.test(heading.replaceAll('_', ' '))
}

function keyOf(heading: string): string {
  const withoutHint = heading.replace(
    /\((optional|required|pflichtfeld|facultatif|obligatoire)\)/i,
    '',
  )
  return fold(withoutHint).replace(/s$/, '')
}
