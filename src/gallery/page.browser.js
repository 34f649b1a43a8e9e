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
    input.value = input.value
      .replaceAll(guessed, () => real)
      .replaceAll(encodeURIComponent(guessed), () => encodeURIComponent(real));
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
  const url = new URL(`?${new URLSearchParams([...new FormData(form)].filter(([, value]) => value))}`, location.href);
  latest = url;
  const response = await fetch(url).catch(() => undefined);
  const results =
    response?.ok && new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('#results');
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
  one('#announcement').textContent = `Copied ${target.textContent}`;
  setTimeout(() => target.classList.remove('copied'), 1500);
});

correctSnippets();
