// Every recipe, in the order in which `init` writes them. A new one needs a file in `recipes`, and a line here.
import type { Recipe } from './recipe.ts';
import { ALERTS } from './recipes/alerts.ts';
import { ARGO_CD } from './recipes/argocd.ts';
import { CADVISOR } from './recipes/cadvisor.ts';
import { CEPH_RECIPES } from './recipes/ceph.ts';
import { CERTIFICATE } from './recipes/certificates.ts';
import { KUBERNETES } from './recipes/kubernetes.ts';
import { LONGHORN } from './recipes/longhorn.ts';
import { MACHINES } from './recipes/machines.ts';
import { PIHOLE } from './recipes/pihole.ts';
import { POWER } from './recipes/power.ts';
import { PROXMOX } from './recipes/proxmox.ts';
import { SMARTCTL_RECIPES } from './recipes/smartctl.ts';
import { SPEEDTEST_RECIPES } from './recipes/speedtest.ts';

export const RECIPES: Recipe[] = [
  ...KUBERNETES,
  ARGO_CD,
  ...PROXMOX,
  CADVISOR,
  ...MACHINES,
  POWER,
  ...CEPH_RECIPES,
  LONGHORN,
  ...SMARTCTL_RECIPES,
  ...SPEEDTEST_RECIPES,
  PIHOLE,
  CERTIFICATE,
  ALERTS,
];

/** These alone make a thin page, so Prometheus's own figures are offered beside them. */
export const MINOR_RECIPES: Recipe[] = [CERTIFICATE, ALERTS];
