import de from '@/messages/de.json'
import en from '@/messages/en.json'
import fr from '@/messages/fr.json'

/**
 * The app's languages, each with your texts. The first is the default. A text that a language lacks
 * shows in English.
 */
export const messages = { en, de, fr }
