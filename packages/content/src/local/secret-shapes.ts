const SECRET_NAME =
  /(secret|passw(or)?d|(^|[_-])pass|(api|access|auth|bearer|refresh|bot|oauth|private)[_-]?token|^token|(api|access|auth|app|licen[cs]e|private|secret|encryption|signing|consumer)[_-]?key|licen[cs]e)s?$/i;

/** Keys whose issuers give them a prefix: Stripe, GitHub, GitLab, Slack, AWS, SendGrid, Mailchimp and OpenAI. */
const ISSUED = [
  String.raw`[sr]k_(live|test)_\w{16}`,
  String.raw`whsec_\w{16}`,
  String.raw`gh[pousr]_\w{30}`,
  String.raw`github_pat_\w{30}`,
  String.raw`glpat-[\w-]{20}`,
  String.raw`xox[abpr]-\d[\w-]{20}`,
  'AKIA[A-Z0-9]{16}',
  String.raw`SG\.[\w-]{20,30}\.[\w-]{30}`,
  String.raw`[0-9a-f]{32}-us\d`,
  String.raw`sk-(proj|ant)-[\w-]{30}`,
].join('|');
const PRIVATE_KEY = '-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----';

const WHOLE = new RegExp(`^((${ISSUED})[\\w-]*$|${PRIVATE_KEY})`);
const WITHIN = new RegExp(`(?<![\\w-])(${ISSUED})|${PRIVATE_KEY}`);

/** Whether a value, under this name, is probably a password or a key. Words, numbers and addresses are not. */
export function looksLikeSecret(name: string, text: string): boolean {
  if (text.length < 8 || text.length > 10_000) return false;
  if (WHOLE.test(text)) return true;
  if (!SECRET_NAME.test(name) || /\s|\{\{@|^(https?:|field_)/.test(text)) return false;
  if (/licen[cs]es?$/i.test(name)) return text.length >= 20 && /\d{2}/.test(text) && !text.includes('.');
  return (/\d/.test(text) && /\D/.test(text)) || /[a-z][A-Z]/.test(text) || /^[a-z]{16,}$/i.test(text);
}

export const containsSecret = (text: string): boolean => text.length >= 20 && WITHIN.test(text);
