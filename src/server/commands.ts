// What a feature gives to the commands that go through everything that is published.
import type { QueryContext } from '../prometheus/query-context.ts';

export interface ExportFile {
  /** Relative to the output folder. */
  file: string;
  /** The path and query that the app is asked for. */
  url: string;
  /** An answer with something missing is refused, so that it does not replace a file that has it. */
  mustBeComplete?: boolean;
}

/** The files of one entry, graph or page. Some can be listed only once Prometheus has answered. */
export interface ExportGroup {
  name: string;
  list(queries: QueryContext): ExportFile[] | Promise<ExportFile[]>;
}

/** What `check --live` prints for one entry, graph or page. */
export interface LiveReport {
  summary: string;
  details: string[];
}

export interface LiveCheck {
  name: string;
  run(queries: QueryContext, warn: (message: string) => void): Promise<LiveReport>;
}
