// The recipes about machines. Each takes node_exporter's figures, else Proxmox's, else those of Windows.
import { percentage, type Recipe } from '../recipe.ts';
import { osOfNodes } from './kubernetes.ts';
import { nodeCpu } from './node-exporter/cpu.ts';
import { nodeDisks } from './node-exporter/disks.ts';
import { nodeMemory } from './node-exporter/memory.ts';
import { nodeNetwork } from './node-exporter/network.ts';
import { NODE_EXPORTER, nodeOs, nodeUptime } from './node-exporter/totals.ts';
import { proxmoxCpu, proxmoxDisks, proxmoxMemory, proxmoxUptime } from './proxmox.ts';
import { WINDOWS_EXPORTER, windowsCpu, windowsDisk, windowsMemory, windowsUptime } from './windows.ts';

const CPU_KEYS = { title: 'CPU', icon: 'mdi:cpu-64-bit', sparkline: '24h', ...percentage(60, 85) };
const MEMORY_KEYS = { title: 'Memory', icon: 'mdi:memory', sparkline: '24h', ...percentage(75, 90) };
const TOO_NEW = 'a rate needs two scrapes in the last five minutes';

export const MACHINES: Recipe[] = [
  {
    name: 'os',
    about: 'The operating system that most machines run.',
    needs: { exporter: NODE_EXPORTER, metrics: ['node_os_info'], flag: '--collector.os' },
    keys: { title: 'OS', icon: 'si:linux', color: 'blue' },
    variants: [nodeOs, osOfNodes],
    repeats: 'talos',
  },
  {
    name: 'uptime',
    about: 'The time since any machine last started.',
    needs: { exporter: NODE_EXPORTER, metrics: ['node_boot_time_seconds'], flag: '--collector.stat' },
    keys: { title: 'Uptime', icon: 'mdi:clock-outline', unit: 'seconds', color: 'green' },
    variants: [nodeUptime, proxmoxUptime, windowsUptime],
  },
  {
    name: 'cpu',
    about: 'The share of all cores that is busy. Waiting for a disk counts as idle.',
    needs: {
      exporter: NODE_EXPORTER,
      metrics: ['node_cpu_seconds_total'],
      flag: '--collector.cpu',
      otherwise: TOO_NEW,
    },
    keys: CPU_KEYS,
    variants: [nodeCpu, proxmoxCpu, windowsCpu],
    hasGraph: true,
  },
  {
    name: 'memory',
    about: 'The share of all memory that is not available to programs.',
    needs: {
      exporter: NODE_EXPORTER,
      metrics: ['node_memory_MemTotal_bytes', 'node_memory_MemAvailable_bytes'],
      flag: '--collector.meminfo',
    },
    keys: MEMORY_KEYS,
    variants: [nodeMemory, proxmoxMemory, windowsMemory],
    hasGraph: true,
  },
  {
    name: 'disk',
    about: "How full each machine's system disk is, as df counts.",
    needs: {
      exporter: NODE_EXPORTER,
      metrics: ['node_filesystem_size_bytes', 'node_filesystem_free_bytes', 'node_filesystem_avail_bytes'],
      flag: '--collector.filesystem',
      otherwise: 'no disk is mounted at /; in a container, node_exporter needs --path.rootfs',
    },
    keys: { title: '{{labels.nodename}} disk', icon: 'mdi:harddisk', each: 'nodename', ...percentage(75, 90) },
    variants: [nodeDisks, proxmoxDisks, windowsDisk],
  },
  {
    name: 'network',
    about: 'Bytes received and sent by all network cards, without virtual devices.',
    needs: {
      exporter: NODE_EXPORTER,
      metrics: ['node_network_receive_bytes_total', 'node_network_transmit_bytes_total'],
      flag: '--collector.netdev',
      otherwise: `no device has the name of a card, such as eth0, or it is too early: ${TOO_NEW}`,
    },
    keys: { title: 'Network', icon: 'mdi:swap-vertical', sparkline: '24h', unit: 'bytes/s', color: 'blue' },
    variants: [nodeNetwork],
    hasGraph: true,
  },
  // Windows machines are never added to the others, since either may be the other's guest.
  {
    name: 'windows-cpu',
    about: 'The share of all cores of the Windows machines that is busy.',
    needs: { exporter: WINDOWS_EXPORTER, metrics: ['windows_cpu_time_total'], otherwise: TOO_NEW },
    keys: { ...CPU_KEYS, title: 'Windows CPU' },
    variants: [windowsCpu],
  },
  {
    name: 'windows-memory',
    about: 'The share of the memory of the Windows machines that is not available to programs.',
    needs: {
      exporter: WINDOWS_EXPORTER,
      metrics: ['windows_memory_available_bytes', 'windows_memory_physical_total_bytes'],
      flag: '--collectors.enabled=[defaults],memory',
    },
    keys: { ...MEMORY_KEYS, title: 'Windows memory' },
    variants: [windowsMemory],
  },
];
