// The one rule for which machines a total counts. docs/recipes.md says the same for users.
//
// 1. Scrapes of the same machine count once.
// 2. Where machines can be matched to a Kubernetes cluster's nodes, only those count. If one of them is a hypervisor,
//    the nodes that are guests are left out.
// 3. Otherwise, where a physical machine is scraped, virtual machines and containers are left out.
// 4. Where only guests are scraped, they count, but not a container that runs in one of them.
// 5. Where two of the counted machines may be one, there is no total, and each machine gets a badge.
import { groupBy } from '../../lib/group-by.ts';
import type { Lab } from '../lab.ts';
import { cardsAmong } from './network-cards.ts';
import { readScrapes, type Scrape } from './scrapes.ts';
import { groupSame, type Selection, select } from './selection.ts';
import { type Tally, tally } from './tally.ts';

const VIRTUAL_HARDWARE =
  /QEMU|KVM|VMware|Xen|innotek|VirtualBox|Bochs|Parallels|BHYVE|oVirt|Red Hat|OpenStack|Nutanix|Microsoft(?!.*Surface)|Virtual Machine|Virtualization|vServer|DigitalOcean|Linode|Vultr|Amazon EC2|Google Compute/i;
/** The BSDs report no DMI, but name a card after its driver. */
const VIRTUAL_CARD = /^(vtnet|vmx|xn|hn|vio)\d+$/;
const VIRTUAL_DISK = /^\/dev\/x?vd[a-z]/;
/** Proxmox's volumes on ZFS and on LVM, and those of LXD and Incus. A virtual machine never sees such a name. */
const CONTAINER_VOLUME = /subvol-\d+-disk|vm--\d+--disk|\/(lxd|incus)\/containers\//;
const OWN_DISK = /^\/dev\/(mmcblk|sd|nvme|vd)/;
const BRIDGE_FOR_GUESTS = /^(vmbr|virbr|lxcbr|lxdbr|incusbr)\d/;
/** What scrape jobs call the label with the node's name. */
const NODE_LABELS = ['node', 'nodename', 'node_name', 'kubernetes_node', 'kubernetes_io_hostname', 'hostname', 'host'];
/** The kernel works the boot time out from the clock, so two scrapes of one machine can disagree a little. */
const BOOT_TIME_JITTER_SECONDS = 2;

export interface Machine extends Scrape {
  /** Every scrape of it. The machine has the facts of the first. */
  scrapes: Scrape[];
  kind: 'physical' | 'virtual' | 'container';
}

export interface Machines {
  all: Machine[];
  counted: Machine[];
  isCluster: boolean;
  /** False where two of the counted machines may be one. */
  addsUp: boolean;
}

function differ<Fact>(left: Fact | undefined, right: Fact | undefined): boolean {
  return left !== undefined && right !== undefined && left !== right;
}

function agree<Fact>(left: Fact | undefined, right: Fact | undefined): boolean {
  return left !== undefined && left === right;
}

function isSameMachine(left: Scrape, right: Scrape): boolean {
  if (differ(left.hostName, right.hostName)) return false;
  const hasSameAddress = left.labels.instance === right.labels.instance && !differ(left.labels.node, right.labels.node);
  const hasSameLabels = hasSameAddress || agree(left.labels.node, right.labels.node);
  if (left.bootTimeSeconds === undefined || right.bootTimeSeconds === undefined) {
    return (
      hasSameLabels &&
      !differ(left.memoryBytes, right.memoryBytes) &&
      !differ(left.labels.cluster, right.labels.cluster)
    );
  }
  // The boot time tells one machine with two addresses from two machines that are both named raspberrypi.
  const bootedTogether = Math.abs(left.bootTimeSeconds - right.bootTimeSeconds) <= BOOT_TIME_JITTER_SECONDS;
  return bootedTogether && (hasSameLabels || agree(left.hostName, right.hostName));
}

/** A container reports its host's boot time, kernel and hardware. So may a twin that started in the same second. */
function mayShareKernel(left: Scrape, right: Scrape): boolean {
  return (
    left !== right &&
    agree(left.bootTimeSeconds, right.bootTimeSeconds) &&
    !differ(left.kernel, right.kernel) &&
    !differ(left.hardware, right.hardware)
  );
}

function hasBridgeForGuests({ networkDevices }: Scrape): boolean {
  return networkDevices.some((device) => BRIDGE_FOR_GUESTS.test(device));
}

function hasOnlyContainerDevices(scrape: Scrape): boolean {
  return !hasBridgeForGuests(scrape) && cardsAmong(scrape.networkDevices).every((card) => /^eth\d+$/.test(card));
}

function hasLessMemory(left: Scrape, right: Scrape): boolean {
  return (left.memoryBytes ?? Infinity) < (right.memoryBytes ?? 0);
}

function looksContainedIn(guest: Scrape, host: Scrape): boolean {
  if (!mayShareKernel(guest, host) || !hasOnlyContainerDevices(guest)) return false;
  if (OWN_DISK.test(guest.rootDevice ?? '')) return false;
  // A container with no limit shows all of its host's memory, and then only the host's devices tell the two apart.
  return hasOnlyContainerDevices(host) ? hasLessMemory(guest, host) : !hasLessMemory(host, guest);
}

/** Whether the two may be one machine, or a host and its container, although that could not be shown. */
function mayBeOne(left: Machine, right: Machine): boolean {
  if (left.bootTimeSeconds === undefined || right.bootTimeSeconds === undefined) {
    const [leftName, rightName] = [left, right].map(({ hostName, labels }) => hostName ?? labels.node);
    if (leftName && rightName) return leftName === rightName && !differ(left.memoryBytes, right.memoryBytes);
    return left.labels.job !== right.labels.job && agree(left.memoryBytes, right.memoryBytes);
  }
  if (!mayShareKernel(left, right) || (left.kind === 'container' && right.kind === 'container')) return false;
  const smaller = hasLessMemory(left, right) ? left : right;
  return !differ(left.memoryBytes, right.memoryBytes) || hasOnlyContainerDevices(smaller);
}

/** A host name without its domain. An address stays whole. */
export function shortName(name: string): string {
  return /^[\d.]+$/.test(name) ? name : (name.toLowerCase().split('.')[0] as string);
}

/** `proxmoxTypes` has `qemu` or `lxc` for each guest's name. */
function kindOf(scrape: Scrape, others: Scrape[], proxmoxTypes: Map<string, string | undefined>): Machine['kind'] {
  const proxmoxType = scrape.hostName && proxmoxTypes.get(shortName(scrape.hostName));
  const isKnownContainer =
    (proxmoxType === 'lxc' && hasOnlyContainerDevices(scrape)) || CONTAINER_VOLUME.test(scrape.rootDevice ?? '');
  if (isKnownContainer || others.some((host) => looksContainedIn(scrape, host))) return 'container';
  if (scrape.hardware !== undefined) return VIRTUAL_HARDWARE.test(scrape.hardware) ? 'virtual' : 'physical';
  const cards = cardsAmong(scrape.networkDevices);
  const hasVirtualCards = cards.length > 0 && cards.every((card) => VIRTUAL_CARD.test(card));
  const hasVirtualDevices = hasVirtualCards || VIRTUAL_DISK.test(scrape.rootDevice ?? '');
  return proxmoxType === 'qemu' || hasVirtualDevices || scrape.hasStealTime ? 'virtual' : 'physical';
}

async function readMachines(lab: Lab): Promise<Machine[]> {
  const [scrapes, guests] = await Promise.all([readScrapes(lab), lab.query('count by (name, type) (pve_guest_info)')]);
  const proxmoxTypes = new Map(guests.map(({ labels }) => [shortName(labels.name ?? ''), labels.type]));
  // The largest job comes first, so that its name alone often picks one scrape of each machine.
  const jobs = [...groupBy(scrapes, ({ labels }) => labels.job).values()].sort(
    (left, right) => right.length - left.length,
  );
  const groups = groupSame(jobs.flat(), isSameMachine);
  const firsts = groups.map((group) => ({
    ...(group[0] as Scrape),
    hardware: group.find(({ hardware }) => hardware)?.hardware,
  }));
  return firsts.map((first, index) => ({
    ...first,
    scrapes: groups[index] as Scrape[],
    kind: kindOf(first, firsts, proxmoxTypes),
  }));
}

/** The names and addresses of the cluster's nodes. */
async function readNodeNames(lab: Lab): Promise<Set<string>> {
  const nodes = await lab.query(
    'count by (node, exported_node, internal_ip) (kube_node_info or kube_node_status_condition or kubelet_node_name)',
  );
  const names = nodes.flatMap(({ labels }) => [labels.exported_node ?? labels.node, labels.internal_ip]);
  return new Set(names.filter((name) => name !== undefined).map(shortName));
}

function isNode({ scrapes }: Machine, nodeNames: Set<string>): boolean {
  return scrapes
    .flatMap(({ hostName, labels }) => [
      hostName,
      ...NODE_LABELS.map((name) => labels[name]),
      labels.instance?.replace(/:\d+$/, '').replace(/^\[|\]$/g, ''),
    ])
    .some((name) => name !== undefined && nodeNames.has(shortName(name)));
}

export async function findMachines(lab: Lab): Promise<Machines> {
  const [all, nodeNames] = await Promise.all([readMachines(lab), readNodeNames(lab)]);
  const nodes = all.filter((machine) => isNode(machine, nodeNames));
  if (nodes.length > 0) {
    const physicalNodes = nodes.filter(({ kind }) => kind === 'physical');
    const counted = physicalNodes.some(hasBridgeForGuests) ? physicalNodes : nodes;
    return { all, counted, isCluster: true, addsUp: true };
  }

  const physical = all.filter(({ kind }) => kind === 'physical');
  const virtual = all.filter(({ kind }) => kind === 'virtual');
  const isInVirtual = (one: Machine): boolean =>
    one.kind === 'container' && virtual.some((host) => mayShareKernel(one, host));
  const counted = physical.length > 0 ? physical : all.filter((one) => !isInVirtual(one));
  const addsUp = !counted.some((one, index) => counted.slice(0, index).some((other) => mayBeOne(one, other)));
  return { all, counted, isCluster: false, addsUp };
}

/** Selects one scrape of each of `chosen`, and none of the other machines. */
export function selectMachines({ all, isCluster }: Machines, chosen: Machine[]): Selection | undefined {
  const labelsOf = ({ scrapes }: Machine) => scrapes.map(({ labels }) => labels);
  return select({
    counted: chosen.map(labelsOf),
    leftOut: all.filter((machine) => !chosen.includes(machine)).flatMap(labelsOf),
    usualLabels: [['instance'], ['node']],
    // A cluster gains nodes. What a hypervisor's lab gains is mostly guests.
    countsNewcomers: isCluster || chosen.length === all.length,
  });
}

/** What a total of `chosen`, which are the counted machines that have its metrics, counts and leaves out. */
export function talliesOf(
  { all, counted, isCluster }: Machines,
  chosen: Machine[],
): { counts: Tally[]; leftOut: Tally[] } {
  const ofKind = (machines: Machine[], kind: Machine['kind']): number =>
    machines.filter((one) => one.kind === kind).length;
  const guestsAmong = (machines: Machine[]): Tally[] => [
    tally(ofKind(machines, 'virtual'), 'virtual machine'),
    tally(ofKind(machines, 'container'), 'container'),
  ];
  const others = all.filter((machine) => !counted.includes(machine));
  return {
    counts: isCluster
      ? [tally(chosen.length, 'machine in the cluster', 'machines in the cluster')]
      : [tally(ofKind(chosen, 'physical'), 'machine'), ...guestsAmong(chosen)],
    leftOut: [
      tally(ofKind(others, 'physical'), 'machine outside the cluster', 'machines outside the cluster'),
      ...guestsAmong(others),
      tally(counted.length - chosen.length, 'machine without these metrics', 'machines without these metrics'),
    ],
  };
}
