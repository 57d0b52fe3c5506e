import de from '@/messages/de.json'
import en from '@/messages/en.json'
import fr from '@/messages/fr.json'

export const messages = { en, de, fr }
