import { percentage, type Recipe } from '../recipe.ts';

const CEPH = "Ceph's prometheus module";

export const CEPH_RECIPES: Recipe[] = [
  {
    name: 'ceph',
    about: "Ceph's health.",
    needs: { exporter: CEPH, metrics: ['ceph_health_status'] },
    keys: {
      title: 'Ceph',
      icon: 'si:ceph',
      colors: [
        { color: 'green', max: 0, valueOverride: 'healthy' },
        { color: 'orange', max: 1, valueOverride: 'warning' },
        { color: 'red', valueOverride: 'error' },
      ],
    },
    variants: [{ source: CEPH, query: 'max(ceph_health_status)' }],
  },
  {
    name: 'ceph-used',
    about: "The share of Ceph's raw capacity that is used.",
    needs: { exporter: CEPH, metrics: ['ceph_cluster_total_used_bytes', 'ceph_cluster_total_bytes'] },
    keys: { title: 'Ceph used', icon: 'si:ceph', ...percentage(70, 85) },
    variants: [{ source: CEPH, query: '100 * max(ceph_cluster_total_used_bytes / ceph_cluster_total_bytes)' }],
  },
];
