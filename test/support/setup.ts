import fc from 'fast-check';
import { afterAll } from 'vitest';
import { cleanUp } from '../../scripts/lib/processes.ts';

fc.configureGlobal({ seed: 20_240_229, numRuns: 300 });
afterAll(cleanUp);
