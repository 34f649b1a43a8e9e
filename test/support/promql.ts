/** PromQL for one series with these labels, which needs no stored data. */
export function series(value, labels = {}) {
  const label = (inner, [name, text]) => `label_replace(${inner}, "${name}", ${JSON.stringify(text)}, "", "")`;
  return Object.entries(labels).reduce(label, `vector(${value})`);
}

export function family(label, values) {
  return values.map((value, index) => series(index + 1, { [label]: value, secret: 'hush' })).join(' or ');
}
