import { flag, type Raw, scalar, section } from '../config-fields/fields.ts';

export interface Favicon {
  bytes: Buffer<ArrayBuffer>;
  contentType: string;
}

/** The first four bytes of each kind of file, in hex. */
const IMAGE_SIGNATURES = new Map([
  ['89504e47', 'image/png'],
  ['47494638', 'image/gif'],
  ['00000100', 'image/x-icon'],
]);

function parseFavicon(text: string): Favicon | undefined {
  const bytes = Buffer.from(text.trim().replace(/^data:[^,]*,/, ''), 'base64');
  const contentType = IMAGE_SIGNATURES.get(bytes.toString('hex', 0, 4));
  return contentType ? { bytes, contentType } : undefined;
}

export const gallerySchema = section(
  'The gallery: the page at / and /badges that lists everything with text to paste.',
  {
    enabled: flag('Whether to serve the gallery. With false, its page is blank. Default: true.').prefault(true),
  },
).prefault({});

export const faviconSchema = scalar(
  parseFavicon,
  () => 'must be a PNG, GIF or ICO file in base64, as `base64 -w0 favicon.png` prints it',
  {
    description:
      "The pages' icon: a PNG, GIF or ICO file in base64, which is served at /favicon.ico. Default: promshield's own.",
    type: 'string',
  },
);

export type GalleryConfig = Raw<typeof gallerySchema>;
