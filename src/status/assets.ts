export const STATUS_STYLE = `
body{max-width:54rem}
[data-state]{--tone:var(--muted)}[data-state=up]{--tone:var(--good)}[data-state=down]{--tone:var(--bad)}
[data-state=degraded],[data-state=pending]{--tone:var(--warn)}[data-state=maintenance]{--tone:var(--accent)}
.overall{display:flex;gap:1rem;align-items:center;padding:1.1rem 1.25rem;border-color:color-mix(in srgb,var(--tone) 45%,var(--card));background:color-mix(in srgb,var(--tone) 7%,var(--card))}
.overall strong{font-size:1.15rem}
.sign{display:inline-grid;flex:none;place-items:center;width:1.15rem;height:1.15rem;border-radius:50%;background:var(--tone);color:var(--card);font-size:.7rem;font-weight:700;line-height:1}
.overall .sign{width:2.4rem;height:2.4rem;font-size:1.25rem}
.card li{padding:1rem 1.25rem}.card li+li{border-top:1px solid var(--line)}
.row{display:flex;flex-wrap:wrap;gap:.15rem 1rem;align-items:baseline;justify-content:space-between}
.state{display:inline-flex;gap:.4rem;align-items:center;color:var(--tone);font-size:.87rem;font-weight:600}
.facts{font-size:.82rem;color:var(--muted)}.facts b{color:var(--text);font-weight:600}
.bars{display:flex;gap:3px;align-items:flex-end;height:2rem;margin:.55rem 0 .5rem}.dense .bars{gap:1px}
:where(.bars,.key) i{flex:1;height:100%;border-radius:3px;background:#34a85a}.bars i:hover{filter:brightness(1.2)}
i.dip{height:68%;background:#e9a820}i.low{height:48%;background:#ee7428}i.out{height:30%;background:#dc3b40}
i.none{background:none;box-shadow:inset 0 0 0 1px #8b95a380}
.key{display:flex;flex-wrap:wrap;gap:.4rem 1.25rem;justify-content:center;margin-top:1.5rem}
.key span{display:inline-flex;gap:.4rem;align-items:flex-end;height:1.1rem;line-height:1}.key i{flex:none;width:.55rem}
.note{margin-top:1rem}
@media (max-width:36rem){.card li{padding:.9rem}.bars{gap:2px}}`;

export const STATUS_SCRIPT = `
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
document.addEventListener('visibilitychange', refresh);`;
