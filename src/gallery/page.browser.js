const form = document.querySelector('form');
const one = (selector) => document.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
document.body.classList.add('scripted');

// Behind a proxy that strips a path, or in an exported folder, only the browser knows the real address.
function correctSnippets() {
  const { guessedBase, root } = one('#results').dataset;
  const realBase = new URL(root, location.href).href;
  // In a folder on disk, relative links are the ones that work in a README beside it.
  if (!guessedBase || guessedBase === realBase || location.protocol === 'file:') return;
  for (const item of all('[data-search]')) {
    const { path } = item.dataset;
    for (const input of all('input', item)) {
      input.value = input.value
        .replaceAll(guessedBase + path, () => realBase + path)
        .replaceAll(`url=${encodeURIComponent(guessedBase)}`, () => `url=${encodeURIComponent(realBase)}`);
    }
  }
}

function markdownOf(section) {
  const inputs = all('[data-search]:not([hidden])', section).flatMap((item) => item.querySelector('input') ?? []);
  return inputs.map(({ value }) => value).join('\n');
}

function filterHere() {
  const wanted = form.elements.q.value.trim().toLowerCase();
  for (const item of all('[data-search]')) item.hidden = !item.dataset.search.includes(wanted);
  for (const section of all('section')) section.hidden = !section.querySelector('[data-search]:not([hidden])');
  one('#nothing').hidden = Boolean(one('section:not([hidden])'));
  one('textarea').value = all('section').map(markdownOf).filter(Boolean).join('\n\n');
}

// Which snippets there are depends on the scheme, and a proxy that ends TLS may not have told the server of it.
const firstGuess = one('#results').dataset.guessedBase;
const isSchemeWrong = firstGuess.startsWith('http') && !firstGuess.startsWith(location.protocol);

let latest;
async function load(url) {
  latest = url;
  const asked = new URL(url);
  if (isSchemeWrong) asked.searchParams.set('scheme', location.protocol.slice(0, -1));
  const response = await fetch(asked).catch(() => undefined);
  const results =
    response?.ok && new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('#results');
  if (latest !== url) return;
  if (!results) {
    if (url.href !== location.href) location.assign(url);
    return;
  }
  one('#results').replaceWith(results);
  history.replaceState(null, '', url);
  correctSnippets();
  filterHere();
}

function loadChoices() {
  const chosen = [...new FormData(form)].filter(([, value]) => value);
  load(new URL(`?${new URLSearchParams(chosen)}`, location.href));
}

let typing;
form.addEventListener('input', ({ target }) => {
  clearTimeout(typing);
  if (target.name !== 'q') return loadChoices();
  filterHere();
  if ('partial' in one('#results').dataset) typing = setTimeout(loadChoices, 400);
});
form.addEventListener('submit', (event) => event.preventDefault());

async function copy(field) {
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    // The clipboard API is missing on plain HTTP, which is how most home labs are first opened.
    const helper = Object.assign(document.createElement('textarea'), { value: field.value, className: 'offscreen' });
    document.body.append(helper);
    helper.select();
    const isCopied = document.execCommand('copy');
    helper.remove();
    return isCopied;
  }
}

document.addEventListener('click', async ({ target }) => {
  if (!target.matches('button[type="button"]')) return;
  const field = target.id === 'copy-all' ? one('#all textarea') : target.parentNode.querySelector('input');
  if (!(await copy(field))) {
    field.closest('details').open = true;
    field.select();
    return;
  }
  target.focus();
  target.classList.add('copied');
  one('#announcement').textContent = 'Copied';
  setTimeout(() => {
    target.classList.remove('copied');
    one('#announcement').textContent = '';
  }, 1500);
});

correctSnippets();
filterHere();
if (isSchemeWrong) load(new URL(location.href));
