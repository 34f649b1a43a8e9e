// The pages are whole without this. It keeps them fresh, and adds tooltips and copy buttons.

const REFRESH_MS = 15_000;
const REFRESH_WHILE_LOADING_MS = 1500;
const DAY_MS = 86_400_000;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const UNTITLED_BARS = { '': '100% up', none: 'no data', wait: 'not read yet' };
const FOCUSABLE = 'a, button, summary';

const tooltip = document.createElement('div');
tooltip.className = 'tooltip';
tooltip.hidden = true;
tooltip.setAttribute('aria-hidden', 'true');
document.body.append(tooltip);
document.documentElement.classList.add('scripted');

function showUnreachable() {
  for (const element of document.querySelectorAll('[data-state]')) element.dataset.state = 'unknown';
  for (const word of document.querySelectorAll('.word, .count')) word.textContent = 'unknown';
  document.querySelector('.overall h2').textContent = 'Current status unknown';
  document.querySelector('.overall .detail').textContent = 'This page cannot reach its server.';
}

/** Keeps the keyboard's place, and whatever the visitor has unfolded. */
function replaceContent(fresh) {
  const focused = [...document.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  for (const { id } of document.querySelectorAll('details[open]')) fresh.getElementById(id)?.setAttribute('open', '');
  for (const part of ['header', 'main', 'footer']) document.querySelector(part).replaceWith(fresh.querySelector(part));
  document.title = fresh.title;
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
  if (bar.dataset.title || !bar.matches('.bars i')) return bar.dataset.title;
  const index = [...bar.parentElement.children].indexOf(bar);
  const day = new Date(Date.parse(document.querySelector('main').dataset.firstDay) + index * DAY_MS);
  return `${day.getUTCDate()} ${MONTHS[day.getUTCMonth()]}: ${UNTITLED_BARS[bar.className]}`;
}

function showTooltip({ target }) {
  const text = target.matches('.bars i, .columns i') ? tooltipText(target) : undefined;
  tooltip.hidden = !text;
  if (!text) return;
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

scheduleRefresh();
document.addEventListener('visibilitychange', refresh);
document.addEventListener('pointerover', showTooltip);
document.addEventListener('click', copySnippet);
