function showUnreachable() {
  for (const element of document.querySelectorAll('[data-state]')) element.dataset.state = 'unknown';
  for (const sign of document.querySelectorAll('.sign')) sign.textContent = '?';
  for (const word of document.querySelectorAll('.word')) word.textContent = 'unknown';
  document.querySelector('.overall strong').textContent = 'Current status unknown';
  document.querySelector('.overall p').textContent = 'This page cannot reach its server.';
}

async function refresh() {
  if (document.hidden || location.protocol === 'file:') return;
  try {
    const response = await fetch(location.href, { cache: 'no-cache', signal: AbortSignal.timeout(10000) });
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html');
    if (!fresh.querySelector('.overall')) throw new Error('not the status page');
    for (const part of ['header', 'main']) document.querySelector(part).replaceWith(fresh.querySelector(part));
    document.title = fresh.title;
  } catch {
    showUnreachable();
  }
}

setInterval(refresh, 15000);
document.addEventListener('visibilitychange', refresh);
