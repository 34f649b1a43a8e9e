// The one way in which an image is served: its file endings, its `format`, its PNG, and its place in the queues.
import type * as z from 'zod';
import { BoundedQueue } from '../lib/bounded-queue.ts';
import { AppError, toAppError } from '../lib/errors.ts';
import { percentDecoded } from '../lib/url.ts';
import { QUEUES } from '../limits.ts';
import { type Answer, answerOf, type RouteContext, type Subject } from '../server/context.ts';
import { drawInTurn, turnOf } from '../server/drawing-queue.ts';
import { choiceParameter } from '../server/parameters.ts';
import { type ParsedQuery, type Plain, type RouteHandler, type RouteUrl, route } from '../server/route.ts';

const IMAGE_TYPES = ['svg', 'png'] as const;
type ImageType = (typeof IMAGE_TYPES)[number];

const pngQueue = new BoundedQueue('PNG drawings', QUEUES.pngs);
const badgePngQueue = new BoundedQueue('PNG badges', QUEUES.badgePngs);

export interface Image {
  /** A badge is drawn at once. Anything larger waits in the drawing queue. */
  isBadge?: boolean;
  /** Gives the SVG. One that becomes a PNG must come from `svgDocument`, and has no dark scheme and no bold font. */
  draw(isForPng: boolean): string | Promise<string>;
}

export interface ImageDefinition<Shape extends z.ZodRawShape, Values, DataFormat extends string> {
  /** Besides `format`. */
  parameters: Shape;
  /** The values of `format` that ask for data in place of the image. Any other value is ignored. */
  dataFormats: readonly DataFormat[];
  /** As for `route`. The URL comes without its file ending. `dataFormat` is undefined where it asks for the image. */
  read(url: RouteUrl<ParsedQuery<Shape>>, dataFormat: DataFormat | undefined): Values & Plain<Values>;
  /** Whether the config has what the values name. It is for routes where a name may itself end in `.svg` or `.png`. */
  exists?(values: Values): boolean;
  describe(values: Values): Omit<Subject, 'kind'>;
  /** Gives an answer of its own only for a data format. */
  serve(values: Values, context: RouteContext): Image | Answer | Promise<Image | Answer>;
}

/** One way to read a URL. */
interface Reading<Values> {
  values: Values;
  type: ImageType | 'data';
}

/** The paths of an image whose last segment is fixed. One that ends in a parameter takes the endings by itself. */
export function withEndings(path: string): string[] {
  return [path, ...IMAGE_TYPES.map((type) => `${path}.${type}`)];
}

export async function answerWithImage(image: Image, type: ImageType, context: RouteContext): Promise<Answer> {
  const draw = (): string | Promise<string> => image.draw(type === 'png');
  const drawSvg = (): string | Promise<string> => (image.isBadge ? draw() : drawInTurn(context, draw));
  if (type === 'svg') return answerOf('svg', await drawSvg());
  // The renderer is loaded when it is first asked for. The SVG is drawn only in its turn, so a waiting request holds none.
  const { renderPng } = await import('../drawing/png/render.ts');
  const queue = image.isBadge ? badgePngQueue : pngQueue;
  return answerOf('png', await queue.run(async () => renderPng(await drawSvg()), turnOf(context)));
}

/** The URL as if its path had no such ending. */
function withoutEnding<Query>(url: RouteUrl<Query>, ending: string): RouteUrl<Query> {
  const [name, value] = Object.entries(url.params).at(-1) ?? [];
  const isLastSegment = name && value && percentDecoded(url.path).endsWith(`/${value}`);
  return isLastSegment ? { ...url, params: { ...url.params, [name]: value.slice(0, -ending.length) } } : url;
}

/** A route for an image. `format` wins over a file ending, and its errors are images too. */
export function imageRoute<Shape extends z.ZodRawShape, Values, const DataFormat extends string>(
  definition: ImageDefinition<Shape, Values, DataFormat>,
): RouteHandler {
  const { parameters, dataFormats, read, exists, describe, serve } = definition;

  /** The readings to try in turn. What is really named `cpu.svg` wins over `cpu` with an ending. */
  function readingsOf(url: RouteUrl<ParsedQuery<Shape>>, format: string | undefined): Reading<Values>[] {
    const dataFormat = dataFormats.find((one) => one === format);
    const readAs = (from: typeof url, type: ImageType): Reading<Values> => ({
      values: read(from, dataFormat),
      type: dataFormat ? 'data' : ((format as ImageType | undefined) ?? type),
    });
    const ending = IMAGE_TYPES.find((type) => percentDecoded(url.path).endsWith(`.${type}`));
    if (!ending) return [readAs(url, 'svg')];
    const short = readAs(withoutEnding(url, `.${ending}`), ending);
    if (!exists) return [short];
    const whole = readAs(url, 'svg');
    // Where neither exists, the error shows what was asked for.
    if (!exists(short.values)) return [whole];
    if (!exists(whole.values)) return [short];
    // For a member of one family, only the query's result tells whether the ending is part of its name.
    return describe(whole.values).item === describe(short.values).item ? [whole, short] : [whole];
  }

  async function serveFirstFound(readings: Reading<Values>[], context: RouteContext): Promise<Answer> {
    for (const { values, type } of readings) {
      try {
        const found = await serve(values, context);
        return 'draw' in found ? await answerWithImage(found, type as ImageType, context) : found;
      } catch (error) {
        if (toAppError(error).code !== 'not_found') throw error;
      }
    }
    throw new AppError('not_found');
  }

  return route<z.ZodRawShape, Reading<Values>[]>({
    parameters: { ...parameters, format: choiceParameter([...IMAGE_TYPES, ...dataFormats]) },
    read(url) {
      const { format, ...query } = url.query;
      const readings = readingsOf({ ...url, query: query as ParsedQuery<Shape> }, format as string | undefined);
      return readings as Reading<Values>[] & Plain<Reading<Values>[]>;
    },
    describe(readings) {
      const { values, type } = readings[0] as Reading<Values>;
      return { ...describe(values), kind: type === 'data' ? 'data' : 'image' };
    },
    serve: serveFirstFound,
  });
}
