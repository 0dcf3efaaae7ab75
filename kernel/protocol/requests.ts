import * as z from 'zod';
import type { Request } from './messages.js';

const cursor = z.object({ code: z.string(), cursor_pos: z.int().min(0) });
const comm = z.object({ comm_id: z.string(), data: z.record(z.string(), z.unknown()).default({}) });

const CONTENTS = {
  execute_request: z.object({
    code: z.string(),
    silent: z.boolean().default(false),
    store_history: z.boolean().default(true),
    stop_on_error: z.boolean().default(true),
    allow_stdin: z.boolean().catch(false),
    user_expressions: z.record(z.string(), z.coerce.string()).optional().catch(undefined),
  }),
  input_reply: z.object({ value: z.string() }),
  complete_request: cursor,
  inspect_request: cursor,
  is_complete_request: z.object({ code: z.string() }),
  history_request: z.object({}),
  comm_info_request: z.object({ target_name: z.string().nullish() }),
  comm_open: comm.extend({ target_name: z.string() }),
  comm_msg: comm,
  comm_close: comm,
};

type Contents = typeof CONTENTS;

export type RequestOf<Type extends keyof Contents = keyof Contents> = Type extends unknown
  ? Omit<Request, 'content'> & { type: Type; content: z.output<Contents[Type]> }
  : never;

/** Undefined for a request of an unknown type or with malformed content. */
export function checkRequest(request: Request): RequestOf | undefined {
  const type = request.header.msg_type;
  const content = Object.hasOwn(CONTENTS, type)
    ? CONTENTS[type as keyof Contents].safeParse(request.content).data
    : undefined;
  return content && ({ ...request, type, content } as RequestOf);
}
