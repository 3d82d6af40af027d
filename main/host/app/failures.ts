import { UserError } from '../../core/user-error';
import type { Notice } from '../protocol';

export function messageOf(error: unknown): string {
  if (error instanceof UserError) return error.message;
  console.error(error);
  return `rvboard has a fault: ${error instanceof Error ? error.message : String(error)}`;
}

export const noticeOf = (error: unknown): Notice => ({
  type: 'notice',
  severity: 'error',
  text: messageOf(error),
});
