import type { ASTNode } from '@marcbachmann/cel-js';
import type { LabelsRead } from '../formula.ts';

export type CallNode = Extract<ASTNode, { op: 'call' | 'rcall' }>;

export function isCall(node: ASTNode): node is CallNode {
  return node.op === 'call' || node.op === 'rcall';
}

/** The direct children in the order they are written. For a method call, the receiver is the first. */
export function childrenOf(node: ASTNode): ASTNode[] {
  if (node.op === 'value' || node.op === 'id') return [];
  return [node.args].flat(2).filter((child) => typeof child !== 'string');
}

/** Every node of the tree, children before their parent. */
export function nodesOf(node: ASTNode): ASTNode[] {
  return [...childrenOf(node).flatMap(nodesOf), node];
}

function isLabels(node: ASTNode): boolean {
  return node.op === 'id' && node.args === 'labels';
}

function literalText(node: ASTNode): string | undefined {
  return node.op === 'value' && typeof node.args === 'string' ? node.args : undefined;
}

/** The label that this node takes from `labels`, if it is written out. */
function labelNamedBy(node: ASTNode): string | undefined {
  if (node.op === '.' || node.op === '.?') return isLabels(node.args[0]) ? node.args[1] : undefined;
  if (node.op === '[]' || node.op === '[?]') return isLabels(node.args[0]) ? literalText(node.args[1]) : undefined;
  if (node.op === 'in') return isLabels(node.args[1]) ? literalText(node.args[0]) : undefined;
  return undefined;
}

/** The labels that an expression names, or all of them if it uses `labels` in any other way. */
export function labelsReadBy(root: ASTNode): LabelsRead {
  const nodes = nodesOf(root);
  const names = nodes.flatMap((node) => labelNamedBy(node) ?? []);
  return names.length === nodes.filter(isLabels).length ? new Set(names) : 'all';
}
