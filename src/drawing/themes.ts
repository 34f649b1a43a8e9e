/** Each name that a config or a URL may use, and the palette it stands for. */
export const PALETTE_OF_THEME = {
  light: 'light',
  dark: 'dark',
  auto: 'light',
  grafana: 'grafana',
  dracula: 'dracula',
  monokai: 'monokai',
  'night-owl': 'nightOwl',
  'catppuccin-latte': 'latte',
  'catppuccin-frappe': 'frappe',
  'catppuccin-macchiato': 'macchiato',
  'catppuccin-mocha': 'mocha',
  'vivid-dark': 'dark',
  'nature-dark': 'dark',
  slate: 'dark',
  'vivid-light': 'light',
  'nature-light': 'light',
  ant: 'light',
  retro: 'light',
  ocean: 'light',
  gray: 'light',
  winter: 'light',
  spring: 'light',
  summer: 'light',
  fall: 'light',
} as const;

export type ThemeName = keyof typeof PALETTE_OF_THEME;
export const THEME_NAMES = Object.keys(PALETTE_OF_THEME) as ThemeName[];
