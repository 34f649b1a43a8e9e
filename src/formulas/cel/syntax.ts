import type { ASTNode } from '@marcbachmann/cel-js';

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
