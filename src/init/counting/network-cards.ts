// Tells network cards from the bridges, bonds, VLANs and tunnels that carry the same bytes a second time.

/** Drivers whose cards are named by the driver and a number, mostly on the BSDs. */
const DRIVERS =
  'alc ax axe bce bge bnxt bxe cxl em ena fxp genet hn iavf ib ice igb igc ix ixl ixv mce mlxen msk mvneta nfe nic oce re rge sfxge ue vio vmx vr vtnet xn';

export const ETHERNET = 'eth[0-9]+';
/** These are always counted, so that a machine which is added later is too. `enc0` is the BSDs' device for IPsec. */
const USUAL_CARDS = [ETHERNET, 'en[^c][a-zA-Z0-9]*'];
const OTHER_CARDS = [
  'w[lw][a-zA-Z0-9]+',
  'phy[0-9]+-(ap|sta)[0-9]+',
  'p[0-9]+p[0-9]+',
  ...DRIVERS.split(' ').map((driver) => `${driver}[0-9]+`),
];
/** Beside an `eth0` these are the ports of a built-in switch, whose traffic goes through it. Otherwise they are cards. */
export const PORTS = '(lan|wan|swp)[0-9]*';

export function isNamed(device: string, pattern: string): boolean {
  return new RegExp(`^(${pattern})$`).test(device);
}

/** The patterns for the cards among these devices, with the usual ones first. */
export function cardPatterns(devices: string[]): string[] {
  return [...USUAL_CARDS, ...OTHER_CARDS.filter((pattern) => devices.some((device) => isNamed(device, pattern)))];
}

const ANY_CARD = new RegExp(`^(${[...USUAL_CARDS, ...OTHER_CARDS, PORTS].join('|')})$`);

export function cardsAmong(devices: string[]): string[] {
  return devices.filter((device) => ANY_CARD.test(device));
}
