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
    // An exported file's name differs from its URL, and its folder does not.
    const [folder] = item.dataset.path.split('/');
    for (const input of all('input', item)) {
      input.value = input.value
        .replaceAll(guessedBase + folder, () => realBase + folder)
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
  one('#copy-all').disabled = one('textarea').value === '';
}

// The page, the filter and the menus are kept in the URL, and the open captions in the history's state.
const keyOf = (details) => details.closest('li')?.dataset.path ?? details.id;
const opened = new Set(history.state?.opened);

function keepPlace(url = location.href) {
  history.replaceState({ opened: [...opened] }, '', url);
}

function restorePlace() {
  for (const details of all('details')) details.open = opened.has(keyOf(details));
  correctSnippets();
  filterHere();
}

function onToggle({ target }) {
  if (target.open) opened.add(keyOf(target));
  else opened.delete(keyOf(target));
  keepPlace();
}
document.addEventListener('toggle', onToggle, { capture: true });

// Which snippets there are depends on the scheme, and a proxy that ends TLS may not have told the server of it.
const firstGuess = one('#results').dataset.guessedBase;
const isSchemeWrong = firstGuess.startsWith('http') && !firstGuess.startsWith(location.protocol);

let latest;
let loadedFilter = form.elements.q.value.trim();
async function load(url) {
  latest = url;
  const asked = new URL(url);
  if (isSchemeWrong) asked.searchParams.set('scheme', location.protocol.slice(0, -1));
  const response = await fetch(asked).catch(() => undefined);
  const results =
    response?.ok && new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('#results');
  if (latest !== url) return;
  latest = undefined;
  if (!results) {
    if (url.href !== location.href) location.assign(url);
    return;
  }
  one('#results').replaceWith(results);
  loadedFilter = (url.searchParams.get('q') ?? '').trim();
  keepPlace(url);
  restorePlace();
}

function chosenUrl(page) {
  const chosen = [...new FormData(form), ['page', page === '1' ? '' : page]].filter(([, value]) => value);
  const url = new URL(location.href);
  url.search = new URLSearchParams(chosen);
  return url;
}

let typing;
form.addEventListener('input', ({ target }) => {
  clearTimeout(typing);
  const { page, partial } = one('#results').dataset;
  const isNewFilter = form.elements.q.value.trim() !== loadedFilter;
  if (target.name !== 'q') return load(chosenUrl(isNewFilter ? '1' : page));
  filterHere();
  keepPlace(chosenUrl('1'));
  // An answer that is still on its way is for an earlier filter.
  if (partial !== undefined || latest) typing = setTimeout(() => load(chosenUrl('1')), 400);
  latest = undefined;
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

// An exported page has no server to fill in its filter.
form.elements.q.value ||= new URLSearchParams(location.search).get('q') ?? '';
restorePlace();
if (isSchemeWrong) load(new URL(location.href));
