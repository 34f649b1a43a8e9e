import { cleanText } from '../../lib/text.ts';
import type { Labels } from '../../prometheus/series.ts';
import { isPlainUrl, publicText, withoutCredentials } from './addresses.ts';

/** How a service set names its series. */
export interface Naming {
  nameLabel: string;
  groupLabel?: string;
  group?: string;
  names?: Readonly<Record<string, string>>;
}

/** Which service a series belongs to. */
export interface Identity {
  /** Equal for all series of one service. It may hold a whole URL, and is never shown. */
  key: string;
  /** The key without userinfo and query, from which the permanent id is made. */
  lastingKey: string;
  /** Like `lastingKey`, but whatever `names` says. */
  addressKey: string;
  /** Before numbering. */
  name: string;
  group: string;
  /** The value of the name label. Never shown. */
  labelValue: string;
  /** Its name is from `names`. */
  isNamed: boolean;
  /** Its name was cut from something that is no plain URL, so it takes no name or id from another service. */
  yieldsName: boolean;
}

export function identify(naming: Naming, labels: Labels): Identity | undefined {
  const { nameLabel, groupLabel = '', names = {} } = naming;
  const labelValue = labels[nameLabel];
  if (!labelValue) return undefined;
  const groupValue = labels[groupLabel];
  const group = cleanText(groupValue ? publicText(groupValue, groupLabel) : (naming.group ?? ''));
  const mapped = Object.hasOwn(names, labelValue) ? names[labelValue] : undefined;
  const name = mapped ?? publicText(labelValue, nameLabel);
  const key = JSON.stringify([group, mapped ?? labelValue]);
  const addressKey = JSON.stringify([group, withoutCredentials(labelValue, nameLabel)]);
  return {
    key,
    lastingKey: mapped === undefined ? addressKey : key,
    addressKey,
    name: cleanText(name),
    group,
    labelValue,
    isNamed: mapped !== undefined,
    yieldsName: mapped === undefined && name !== labelValue && !isPlainUrl(labelValue),
  };
}
