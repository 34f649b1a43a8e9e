declare module 'css-color-converter' {
  export function fromString(color: string): { toRgbaArray(): number[] } | null;
}

declare module 'anafanafo' {
  export default function measure(text: string, options: { font: string }): number;
}

declare module 'rate-limiter-flexible/lib/RateLimiterRedis.js' {
  export { RateLimiterRedis as default } from 'rate-limiter-flexible';
}
