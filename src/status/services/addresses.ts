// A probe's address can hold a token or a password in its path, query or userinfo, so only its host is shown.

const SCHEME = /^[a-z][a-z\d+.:-]*:\/\//i;
const DOTTED_HOST_AND_MORE = /^[\w-]+(?:\.[\w-]+)+(?::\d+)?[/?]/;
const USERINFO = /^(?:\S+|[^\s:]+:\S.*)@\S/s;
const QUERY = /^\S*\?\S/;
const PATH_AFTER_HOST = /^(?:\/\/|(?:localhost|\[[^\]\s]+\]|[^\s/]*:[\da-f]+|[^\s/.]+(?:\.[^\s/.]+)+\.?)[/#])/i;
const ANY_PATH = /^[^\s/#]*[/#]/;
/** Stricter, since it is looked for among the words of a name such as "Node.js/Express v1.2/beta". */
const ADDRESS_IN_TEXT =
  /[a-z][a-z\d+.-]*:\/\/\S+|[^\s(]+:\S+@\S+|[^\s(]+\?\S+=\S*|(?:[^\s(]+:\d+|\d+(?:\.\d+){3}|(?:[a-z\d-]+\.)+[a-z]{2,})\/\S+/gi;
/** That pattern takes cubic time in the length of a word, so it is not tried on a word that is longer than this. */
const LONGEST_SEARCHED_WORD = 128;
const URL_VALUED_LABEL = /(?:^|_)(?:instance|target|url|uri|address|addr|host|hostname)$/i;

/** Stands for an address whose host cannot be told from its secrets. */
const UNREADABLE = 'service';

function withoutScheme(address: string): string {
  return address.replace(SCHEME, '').replace(/^\/\//, '');
}

function hostOf(address: string): string {
  const url = `http://${withoutScheme(address)}`;
  // URL would skip the slash of a bare path, and take the path's first part for the host.
  return !url.startsWith('http:///') && URL.canParse(url) ? new URL(url).hostname : UNREADABLE;
}

/** Such as `nas:8096`. It is undefined for an address without a port. */
export function hostAndPortOf(address: string): string | undefined {
  const port = /^[^/?#]*:(\d+)(?:[/?#]|$)/.exec(withoutScheme(address))?.[1];
  return port && `${hostOf(address)}:${port}`;
}

/** Replaces each address among the words of a text. A very long word that could hold one is taken for one. */
function replaceAddresses(text: string, replace: (address: string) => string): string {
  return text.replace(/\S+/g, (word) => {
    if (!/[/?@]/.test(word)) return word;
    if (word.length <= LONGEST_SEARCHED_WORD) return word.replace(ADDRESS_IN_TEXT, replace);
    const opening = word.startsWith('(') ? '(' : '';
    return opening + replace(word.slice(opening.length));
  });
}

/** An address with a scheme, or a dotted host with a path or query. These have the first claim to a contested id. */
export function isPlainUrl(value: string): boolean {
  return SCHEME.test(value.trim()) || DOTTED_HOST_AND_MORE.test(value);
}

function isAddress(value: string, label: string): boolean {
  const text = value.trim();
  if (isPlainUrl(text) || USERINFO.test(text) || QUERY.test(text) || PATH_AFTER_HOST.test(text)) return true;
  return URL_VALUED_LABEL.test(label) && ANY_PATH.test(text);
}

/** What may be shown of a label's value. */
export function publicText(value: string, label: string): string {
  if (isAddress(value, label)) return hostOf(value.trim());
  return replaceAddresses(value, (address) => {
    const closing = /\)$/.test(address) ? ')' : '';
    return hostOf(address.slice(0, address.length - closing.length)) + closing;
  });
}

function stripAddress(address: string): string {
  const scheme = SCHEME.exec(address)?.[0] ?? '';
  const userinfo = hostOf(address) === UNREADABLE ? /^.*@/s : /^[^/?#]*@/;
  return (
    scheme +
    address
      .slice(scheme.length)
      .replace(userinfo, '')
      .replace(/[?#].*/s, '')
  );
}

/** The value without userinfo and query, so that it stays the same when a token is replaced. Not for showing. */
export function withoutCredentials(value: string, label: string): string {
  return isAddress(value, label) ? stripAddress(value.trim()) : replaceAddresses(value, stripAddress);
}
