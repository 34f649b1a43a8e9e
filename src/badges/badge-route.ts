// How anything is served as a badge: as an image that takes shields.io's parameters, or in one of two JSON formats.
import type * as z from 'zod';
import { cssColor } from '../drawing/color.ts';
import { findIcon, findLogo } from '../drawing/icons.ts';
import { AppError } from '../lib/errors.ts';
import { shorten } from '../lib/text.ts';
import type { Summary } from '../prometheus/summary.ts';
import type { BadgeData } from '../publishing/badges.ts';
import { type Answer, answerOf, type RouteContext, type Subject } from '../server/context.ts';
import { choiceParameter, parameter, priorityOf } from '../server/parameters.ts';
import {
  type ParsedQuery,
  type Plain,
  type RouteHandler,
  type RouteUrl,
  route,
  unknownSubject,
} from '../server/route.ts';
import { type Image, imageRoute } from './image-route.ts';
import { detailsJson, shieldsJson } from './json.ts';
import { renderBadge, renderBadgeForPng } from './render.ts';
import { type BadgeStyle, STYLES } from './style.ts';
import type { Format } from './visibility.ts';

const MAX_LABEL = 64;
const DATA_FORMATS = ['shields', 'endpoint', 'json'] as const;

export type BadgeFormat = 'badge' | 'shields' | 'details';

/** Whatever can be shown as a badge: an entry, a family's member, or a fact about a service. */
export interface Badge {
  id: string;
  /** Its labels are the public ones. */
  data: BadgeData;
  style: BadgeStyle;
  trend?: Summary;
  maxAge: number;
}

/** shields.io's own parameters, which change how a badge's image looks. */
export const OVERRIDE_PARAMETERS = {
  label: parameter((text) => shorten(text, MAX_LABEL)),
  color: parameter(cssColor),
  labelColor: parameter(cssColor),
  logo: parameter((text) => {
    const icon = findLogo(text);
    return icon && `${icon.set}:${icon.name}`;
  }),
  logoColor: parameter(cssColor),
  style: choiceParameter(STYLES),
};

export type Overrides = ParsedQuery<typeof OVERRIDE_PARAMETERS>;

/** The overrides among a URL's parameters. JSON takes none, so they are no reason to make it again. */
export function overridesIn(query: Overrides, format: Format): Overrides {
  const { label, color, labelColor, logo, logoColor, style } = query;
  return format === 'badge' ? { label, color, labelColor, logo, logoColor, style } : {};
}

/** The part of a request's subject that follows from its format and its overrides. */
export function badgeSubject(own: Omit<Subject, 'kind' | 'format'>, format: Format, overrides: Overrides): Subject {
  const isImage = format === 'badge' || format === 'chart';
  return {
    ...own,
    kind: isImage ? 'image' : 'data',
    // kromgo counted shields JSON as `json`, and dashboards rely on it.
    format: format === 'shields' ? 'json' : format,
    label: overrides.label ?? own.label,
    priority: own.priority === 'configured' ? priorityOf(overrides, { style: STYLES }) : own.priority,
  };
}

export function badgeImage({ data: own, style: ownStyle, trend }: Badge, overrides: Overrides): Image {
  // Nobody should be able to link to a green "no data".
  const colors: Overrides = own.isError ? {} : overrides;
  const data = { ...own, label: overrides.label ?? own.label, color: colors.color ?? own.color };
  const style = {
    style: overrides.style ?? ownStyle.style,
    labelColor: colors.labelColor ?? ownStyle.labelColor,
    icon: overrides.logo ? findIcon(overrides.logo) : ownStyle.icon,
    iconColor: overrides.logoColor,
    scale: ownStyle.scale,
  };
  return { isBadge: true, draw: (isForPng) => (isForPng ? renderBadgeForPng : renderBadge)(data, style, trend) };
}

export function badgeJson({ id, data, style, maxAge }: Badge, format: 'shields' | 'details'): Answer {
  return answerOf('json', format === 'shields' ? shieldsJson(data, style, maxAge) : detailsJson(id, data, style));
}

interface BadgeDefinition<Shape extends z.ZodRawShape, Values> {
  /** Besides `format` and shields.io's. */
  parameters: Shape;
  /** These three are as for `imageRoute`. */
  read(url: RouteUrl<ParsedQuery<Shape>>): Values & Plain<Values>;
  exists?(values: Values): boolean;
  describe(values: Values): Omit<Subject, 'kind' | 'format'>;
  serve(values: Values, context: RouteContext, format: BadgeFormat): Badge | Promise<Badge>;
}

/** A route for a badge, in all its formats. */
export function badgeRoute<Shape extends z.ZodRawShape, Values>(
  definition: BadgeDefinition<Shape, Values>,
): RouteHandler {
  const { parameters, read, exists, describe, serve } = definition;
  type Asked = { own: Values; format: BadgeFormat; overrides: Overrides };
  const ownNames = Object.keys(parameters);
  return imageRoute<z.ZodRawShape, Asked, (typeof DATA_FORMATS)[number]>({
    parameters: { ...parameters, ...OVERRIDE_PARAMETERS },
    dataFormats: DATA_FORMATS,
    read(url, dataFormat) {
      const format = dataFormat === undefined ? 'badge' : dataFormat === 'json' ? 'details' : 'shields';
      const query = Object.fromEntries(ownNames.map((name) => [name, url.query[name]])) as ParsedQuery<Shape>;
      const asked: Asked = { own: read({ ...url, query }), format, overrides: overridesIn(url.query, format) };
      return asked as Asked & Plain<Asked>;
    },
    exists: exists && (({ own }) => exists(own)),
    describe: ({ own, format, overrides }) => badgeSubject(describe(own), format, overrides),
    async serve({ own, format, overrides }, context) {
      const badge = await serve(own, context, format);
      return format === 'badge' ? badgeImage(badge, overrides) : badgeJson(badge, format);
    },
  });
}

export function notFound(): never {
  throw new AppError('not_found');
}

/** A URL among images that names nothing is answered with an image, unless its `format` asks for JSON. */
export function unknownImageSubject(path: string, format: string | undefined): Subject {
  return unknownSubject(path, DATA_FORMATS.some((one) => one === format) ? 'data' : 'image');
}

/** Two or more segments, to put after a prefix. With only one, the path may be that of a family's member. */
export const DEEPER_PATH = ':rest{.*/.+}';

/** For the end of a feature's routes, so that a mistyped URL in a README shows "Not Found" and no broken image. */
export const imageNotFound = route({
  parameters: { format: choiceParameter(DATA_FORMATS), label: OVERRIDE_PARAMETERS.label },
  read: ({ path, query }) => ({ path, ...query }),
  describe({ path, format, label }) {
    const subject = { ...unknownImageSubject(path, format), mayBePage: format === undefined };
    return format === undefined && label !== undefined ? { ...subject, label } : subject;
  },
  serve: notFound,
});
