import { getPrometheus } from '../../scripts/lib/get-prometheus.ts';

/** Once, before test files run side by side and would each download it. */
export default async function fetchPrometheus() {
  await getPrometheus();
}
