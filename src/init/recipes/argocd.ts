import { tally } from '../counting/tally.ts';
import { objectLabels } from '../lab.ts';
import { howManyOf, type Recipe } from '../recipe.ts';

const GOOD = 'argocd_app_info{health_status="Healthy", sync_status="Synced"}';

export const ARGO_CD: Recipe = {
  name: 'argocd',
  about: 'Applications that are healthy and in sync, out of all that Argo CD has.',
  needs: { exporter: 'Argo CD', metrics: ['argocd_app_info'] },
  keys: { title: 'Argo CD apps', icon: 'si:argo', valueTemplate: '{{value}}/{{labels.total}}' },
  variants: [
    async (lab) => {
      const labels = await objectLabels(lab, 'argocd_app_info', 'namespace', 'name');
      const apps = `max by (${labels}) (${GOOD} or 0 * argocd_app_info)`;
      return { ...howManyOf('Argo CD', apps), counts: [tally(apps, 'application')] };
    },
  ],
};
