/** A file's text. The build minifies it. */
declare module '*?raw' {
  const text: string;
  export default text;
}

declare module 'css-color-converter' {
  export function fromString(color: string): { toRgbaArray(): number[] } | null;
}

declare module 'rate-limiter-flexible/lib/RateLimiterRedis.js' {
  export { RateLimiterRedis as default } from 'rate-limiter-flexible';
}

declare module 'prom-client/lib/registry.js' {
  export { Registry as default } from 'prom-client';
}

declare module 'prom-client/lib/counter.js' {
  export { Counter as default } from 'prom-client';
}

declare module 'prom-client/lib/gauge.js' {
  export { Gauge as default } from 'prom-client';
}

declare module 'prom-client/lib/histogram.js' {
  export { Histogram as default } from 'prom-client';
}

declare module 'prom-client/lib/metrics/*' {
  export default function collect(registry: import('prom-client').Registry, options: object): void;
}
