// The pages are whole without this. It keeps them fresh, and adds tooltips and copy buttons.

const REFRESH_MS = 15_000;
const REFRESH_WHILE_LOADING_MS = 1500;
const UNTITLED_BARS = { '': '100% up', wait: 'not read yet' };
const FOCUSABLE = 'a, button, summary, .bars';
const ROWS = '.bars, .columns';

const tooltip = document.createElement('div');
tooltip.className = 'tooltip';
tooltip.hidden = true;
tooltip.setAttribute('role', 'status');
document.body.append(tooltip);
document.documentElement.classList.add('scripted');

function showUnreachable() {
  for (const element of document.querySelectorAll('[data-state]')) element.dataset.state = 'unknown';
  for (const word of document.querySelectorAll('.word, .count')) word.textContent = 'unknown';
  document.querySelector('.overall h2').textContent = 'Current status unknown';
  document.querySelector('.overall .detail').textContent = 'This page cannot reach its server.';
}

/** Behind a proxy that strips a path, or in an exported folder, only the browser knows the real address. */
function correctSnippets() {
  const list = document.querySelector('[data-guessed-base]');
  // In a folder on disk, relative links are the ones that work in a README beside it.
  if (!list || location.protocol === 'file:') return;
  const { guessedBase, root } = list.dataset;
  const realBase = new URL(root, location.origin + location.pathname).href;
  for (const code of list.querySelectorAll('code')) {
    const { path } = code.closest('li').dataset;
    code.textContent = code.textContent
      .replace(guessedBase + path, () => realBase + path)
      .replace(`url=${encodeURIComponent(guessedBase)}`, () => `url=${encodeURIComponent(realBase)}`);
  }
}

/** Keeps the keyboard's place, and whatever the visitor has unfolded. */
function replaceContent(fresh) {
  const focused = [...document.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  for (const { id } of document.querySelectorAll('details[open]')) fresh.getElementById(id)?.setAttribute('open', '');
  for (const part of ['header', 'main', 'footer']) document.querySelector(part).replaceWith(fresh.querySelector(part));
  document.title = fresh.title;
  correctSnippets();
  document.querySelectorAll(FOCUSABLE)[focused]?.focus({ preventScroll: true });
}

let timer;

function scheduleRefresh() {
  clearTimeout(timer);
  timer = setTimeout(refresh, document.querySelector('[data-loading]') ? REFRESH_WHILE_LOADING_MS : REFRESH_MS);
}

async function refresh() {
  if (document.hidden || location.protocol === 'file:') return;
  try {
    // fetch refuses a URL with a password in it, which a bookmark may have.
    const url = location.origin + location.pathname + location.search;
    const response = await fetch(url, { cache: 'no-cache', signal: AbortSignal.timeout(10_000) });
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (!fresh.querySelector('.overall')) throw new Error('not the status page');
    replaceContent(fresh);
  } catch {
    showUnreachable();
  }
  scheduleRefresh();
}

function tooltipText(bar) {
  // The browser would show the title as a second tooltip.
  if (bar.title) bar.dataset.title = bar.title;
  bar.removeAttribute('title');
  if (bar.dataset.title || !bar.matches('.bars > *')) return bar.dataset.title;
  const index = [...bar.parentElement.children].indexOf(bar);
  const text = bar.matches('u') ? 'no data' : UNTITLED_BARS[bar.className];
  return `${document.querySelector('main').dataset.barLabels.split('|')[index]}: ${text}`;
}

/** The place in its row of the bar that was chosen last. It outlasts a refresh. */
let chosenIndex = Infinity;

/** Marks a bar and tells of it, or with null hides the tooltip. */
function chooseBar(target) {
  document.querySelector('[data-chosen]')?.removeAttribute('data-chosen');
  const text = target && tooltipText(target);
  tooltip.hidden = !text;
  if (!text) return;
  target.dataset.chosen = '';
  chosenIndex = [...target.parentElement.children].indexOf(target);
  const [heading, detail] = text.split(': ');
  const strong = document.createElement('b');
  strong.textContent = heading;
  tooltip.replaceChildren(strong, detail);
  const bar = target.getBoundingClientRect();
  const rightmost = document.documentElement.clientWidth - tooltip.offsetWidth - 8;
  const left = Math.max(8, Math.min(rightmost, bar.left + (bar.width - tooltip.offsetWidth) / 2));
  tooltip.style.left = `${left}px`;
  tooltip.style.top = `${scrollY + target.parentElement.getBoundingClientRect().top - tooltip.offsetHeight - 6}px`;
}

function barAt(row, index) {
  return row.children[Math.max(0, Math.min(row.children.length - 1, index))];
}

/** A bar can be thinner than a finger, so the whole row listens, and a finger can slide along it. */
function followPointer({ target, clientX }) {
  const row = target.closest(ROWS);
  if (!row) return chooseBar(null);
  chooseBar([...row.children].find((bar) => bar.getBoundingClientRect().right >= clientX) ?? row.lastElementChild);
}

function followFocus({ target }) {
  if (!target.matches('.bars')) chooseBar(null);
  else if (target.matches(':focus-visible')) chooseBar(barAt(target, chosenIndex));
}

function followKeys(event) {
  if (event.key === 'Escape') chooseBar(null);
  const index = { ArrowLeft: chosenIndex - 1, ArrowRight: chosenIndex + 1, Home: 0, End: Infinity }[event.key];
  if (index === undefined || event.altKey || !event.target.matches('.bars')) return;
  event.preventDefault();
  chooseBar(barAt(event.target, index));
}

async function copySnippet({ target }) {
  if (!target.matches('.snippet button')) return;
  const code = target.previousElementSibling;
  try {
    await navigator.clipboard.writeText(code.textContent);
    target.textContent = 'Copied';
  } catch {
    // A page on plain HTTP has no clipboard.
    getSelection().selectAllChildren(code);
    target.textContent = 'Selected';
  }
  setTimeout(() => {
    target.textContent = 'Copy';
  }, 1500);
}

correctSnippets();
scheduleRefresh();
document.addEventListener('visibilitychange', refresh);
document.addEventListener('pointerdown', followPointer);
document.addEventListener('pointermove', followPointer);
document.addEventListener('focusin', followFocus);
document.addEventListener('keydown', followKeys);
document.addEventListener('click', copySnippet);
