import { startPrometheus } from '../../scripts/lib/prometheus.ts';
import { machineLabsSuite } from '../init/support/machine-labs.ts';

machineLabsSuite(startPrometheus);
