export const GALLERY_STYLE = `
form{display:flex;flex-wrap:wrap;gap:.75rem;align-items:center}
input,button{font:inherit;color:inherit}
input[type=search]{flex:1 1 14rem;min-width:0;padding:.55rem .85rem;border:1px solid var(--line);border-radius:10px;background:var(--card)}
::placeholder{color:var(--muted)}
fieldset{display:flex;flex-wrap:wrap;gap:2px;min-width:0;margin:0;padding:3px;border:1px solid var(--line);border-radius:10px;background:var(--card)}
fieldset label{position:relative;padding:.4rem .7rem;border-radius:7px;font-size:.87rem;color:var(--muted)}
fieldset input{position:absolute;inset:0;width:100%;height:100%;margin:0;opacity:0;cursor:pointer}
fieldset label:has(:checked){background:var(--accent);color:var(--on-accent);font-weight:600}
fieldset label:has(:focus-visible){outline:2px solid var(--accent);outline-offset:2px}
button{padding:.25rem .5rem;border:1px solid var(--line);border-radius:7px;background:var(--card);font-size:.8rem;cursor:pointer}
button:hover{border-color:var(--accent);color:var(--accent)}
button.copied{border-color:var(--good);color:var(--good)}button.copied::before{content:"\\2713\\a0"}
.cards{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(19rem,100%),1fr));gap:1rem;align-items:start}
.graphs{grid-template-columns:repeat(auto-fill,minmax(min(28rem,100%),1fr))}
.card{overflow:hidden}
.preview{display:grid;place-items:center;min-height:5.25rem;padding:.75rem;background:var(--well);border-bottom:1px solid var(--line)}
.preview img{display:block;max-width:100%;height:auto}
.about{display:grid;grid-template-columns:minmax(0,1fr);gap:.5rem;padding:.7rem .9rem .75rem}
h3 a{color:inherit;text-decoration:none}h3 a:hover{text-decoration:underline}
.copy{display:none;flex-wrap:wrap;gap:.4rem}.scripted .copy{display:flex;align-items:center}.copy span{font-size:.8rem;color:var(--muted)}
summary{font-size:.8rem;color:var(--muted);cursor:pointer}
details label{display:block;margin-top:.5rem;font-size:.75rem;color:var(--muted)}
details input{display:block;width:100%;padding:.35rem .5rem;border:1px solid var(--line);border-radius:6px;background:var(--well);color:var(--text);font:.78rem ui-monospace,monospace}
.note,.pages{margin-top:1.5rem;text-align:center}.pages{display:flex;gap:1.5rem;justify-content:center}`;

export const GALLERY_SCRIPT = `
const form = document.querySelector('form');
const one = (selector) => document.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
document.body.classList.add('scripted');

// Behind a proxy that strips a path, only the browser knows the real address.
function correctSnippets() {
  const guessed = one('#results').dataset.guessedBase;
  const real = new URL('.', location.href).href;
  if (!guessed || guessed === real) return;
  for (const input of all('details input')) {
    input.value = input.value.replaceAll(guessed, () => real).replaceAll(encodeURIComponent(guessed), () => encodeURIComponent(real));
  }
}

function filterHere() {
  const wanted = form.elements.q.value.trim().toLowerCase();
  for (const card of all('[data-search]')) card.hidden = !card.dataset.search.includes(wanted);
  for (const section of all('section')) section.hidden = !section.querySelector('[data-search]:not([hidden])');
  one('#nothing').hidden = Boolean(one('section:not([hidden])'));
}

let latest;
async function load() {
  const url = new URL('?' + new URLSearchParams([...new FormData(form)].filter(([, value]) => value)), location.href);
  latest = url;
  const response = await fetch(url).catch(() => undefined);
  const results = response?.ok && new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('#results');
  if (latest !== url) return;
  if (!results) return location.assign(url);
  one('#results').replaceWith(results);
  history.replaceState(null, '', url);
  correctSnippets();
  filterHere();
}

let typing;
form.addEventListener('input', ({ target }) => {
  clearTimeout(typing);
  if (target.name === 'style') return load();
  filterHere();
  if ('partial' in one('#results').dataset) typing = setTimeout(load, 400);
});

async function copy(input) {
  try {
    await navigator.clipboard.writeText(input.value);
    return true;
  } catch {
    // The clipboard API is missing on plain HTTP, which is how most home labs are first opened.
    input.closest('details').open = true;
    input.select();
    return document.execCommand('copy');
  }
}

document.addEventListener('click', async ({ target }) => {
  if (!target.matches('.copy button')) return;
  const input = all('details input', target.closest('.card'))[all('button', target.parentNode).indexOf(target)];
  if (!(await copy(input))) return;
  target.classList.add('copied');
  one('#announcement').textContent = 'Copied ' + target.textContent;
  setTimeout(() => target.classList.remove('copied'), 1500);
});

correctSnippets();`;
