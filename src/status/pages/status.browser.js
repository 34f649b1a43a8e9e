// The pages are whole without this. It keeps them fresh, and adds tooltips and copy buttons.

const REFRESH_MS = 15_000;
const REFRESH_WHILE_LOADING_MS = 1500;
const EXPORT_HOLDS_MINUTES = 120;
const UNTITLED_BARS = { '': '100% up', wait: 'not read yet' };
const FOCUSABLE = 'a, button, summary, .bars';
const ROWS = '.bars, .columns';

const tooltip = document.createElement('div');
tooltip.className = 'tooltip';
tooltip.hidden = true;
tooltip.setAttribute('role', 'status');
document.body.append(tooltip);
document.documentElement.classList.add('scripted');

/** Takes back all that the page says of the present. */
function showUnknown(reason) {
  for (const element of document.querySelectorAll('[data-state]')) element.dataset.state = 'unknown';
  for (const word of document.querySelectorAll('.word, .count, .ongoing .tag')) word.textContent = 'unknown';
  for (const image of document.querySelectorAll('.badges img')) image.replaceWith(image.alt);
  document.querySelector('.overall h2').textContent = 'Current status unknown';
  document.querySelector('.overall .detail').textContent = reason;
  document.title = document.querySelector('main').dataset.unknownTitle;
}

function ageText(minutes) {
  if (minutes < 60) return `${Math.max(1, minutes)} min`;
  return minutes < 48 * 60 ? `${Math.floor(minutes / 60)} h` : `${Math.floor(minutes / (24 * 60))} days`;
}

/** What an exported page said when it was written. It is undefined for one that a server draws. */
let exported;

function noteExport() {
  const time = document.querySelector('.age time');
  const headline = document.querySelector('.overall h2').textContent;
  exported = time && { at: Date.parse(time.dateTime), moment: time.textContent, headline };
}

/** An exported page stays as it is when the lab has gone, so only its age can tell. */
function showAge() {
  if (!exported) return;
  const minutes = Math.floor((Date.now() - exported.at) / 60_000);
  const age = `${exported.moment}, ${ageText(minutes)} ago`;
  const line = document.querySelector('.age');
  if (line && minutes < EXPORT_HOLDS_MINUTES) line.textContent = `As of ${age}.`;
  else showUnknown(`This page was last updated on ${age}. It then said: ${exported.headline}.`);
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

/** Each focusable element by what it is, which a new outage or notice above it does not change. */
function places() {
  const found = new Map();
  for (const element of document.querySelectorAll(FOCUSABLE)) {
    const item = element.closest('li');
    const owner = [
      item?.querySelector('a')?.href,
      item?.querySelector('time')?.dateTime,
      element.closest('details')?.id,
    ];
    let key = [...owner, element.tagName, element.href, element.matches('button') && element.ariaLabel].join();
    while (found.has(key)) key += '+';
    found.set(key, element);
  }
  return found;
}

/** Keeps the keyboard's place, the tooltip, what is in view, and whatever the visitor has unfolded. */
function replaceContent(fresh) {
  const before = [...places()];
  const keyOf = (isIt) => before.find(([, element]) => isIt(element))?.[0];
  const focused = keyOf((element) => element === document.activeElement);
  const chosenRow = keyOf((element) => element.querySelector('[data-chosen]'));
  const inView = scrollY > 0 && keyOf((element) => element.getBoundingClientRect().top > 0);
  const top = new Map(before).get(inView)?.getBoundingClientRect().top;
  for (const { id } of document.querySelectorAll('details[open]')) fresh.getElementById(id)?.setAttribute('open', '');
  for (const part of ['header', 'main', 'footer']) document.querySelector(part).replaceWith(fresh.querySelector(part));
  document.title = fresh.title;
  correctSnippets();
  noteExport();

  const after = places();
  if (after.has(inView)) scrollBy(0, after.get(inView).getBoundingClientRect().top - top);
  after.get(focused)?.focus({ preventScroll: true });
  chooseBar(after.has(chosenRow) ? barAt(after.get(chosenRow), chosenIndex) : null);
}

let timer;

function scheduleRefresh() {
  clearTimeout(timer);
  timer = setTimeout(refresh, document.querySelector('[data-loading]') ? REFRESH_WHILE_LOADING_MS : REFRESH_MS);
}

async function fetchPage() {
  // fetch refuses a URL with a password in it, which a bookmark may have.
  const url = location.origin + location.pathname + location.search;
  const headers = { 'x-requested-with': 'promshield' };
  const response = await fetch(url, { cache: 'no-cache', headers, signal: AbortSignal.timeout(10_000) });
  return { status: response.status, fresh: new DOMParser().parseFromString(await response.text(), 'text/html') };
}

let isLockedOut = false;

async function refresh() {
  if (document.hidden || isLockedOut) return;
  if (location.protocol !== 'file:') {
    const { status, fresh } = await fetchPage().catch(() => ({}));
    // Asking on with an old password would use up the visitor's guesses.
    isLockedOut = status === 401;
    if (isLockedOut) return showUnknown('The password is needed again. Reload this page.');
    if (fresh?.querySelector('.overall')) replaceContent(fresh);
    else if (!exported) showUnknown('This page cannot reach its server.');
  }
  showAge();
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
noteExport();
showAge();
// Back and Forward take a page from the browser's cache, whatever its headers say.
if (history.state?.wasSeen) refresh();
else scheduleRefresh();
history.replaceState({ wasSeen: true }, '');
document.addEventListener('visibilitychange', refresh);
document.addEventListener('pointerdown', followPointer);
document.addEventListener('pointermove', followPointer);
document.addEventListener('focusin', followFocus);
document.addEventListener('keydown', followKeys);
document.addEventListener('click', copySnippet);
