import { setTimeout as sleep } from 'node:timers/promises';
import type { HonoRequest } from 'hono';
import { ApiError } from '../rules/check.ts';
import type { Upload } from './attachments.ts';
import type { Submission } from './message.ts';
import type { StandIn } from './stand-in.ts';

/** Reads a JSON body, or a form with `payload_json` and `files[n]`. */
async function parse(request: HonoRequest): Promise<Submission> {
  const uploads = new Map<string, Upload>();
  try {
    if (!request.header('content-type')?.startsWith('multipart/form-data')) {
      return { json: await request.json(), uploads };
    }
    const form = await request.formData();
    for (const [field, file] of form) {
      if (typeof file === 'string') continue;
      uploads.set(field.replace(/\D/g, ''), {
        name: file.name,
        data: new Uint8Array(await file.arrayBuffer()),
      });
    }
    return { json: JSON.parse(`${form.get('payload_json') ?? '{}'}`), uploads };
  } catch {
    // A bot that is killed in mid-request has broken no rule.
    const violation = !request.raw.signal.aborted;
    throw new ApiError(400, 50109, 'The request body contains invalid JSON.', { violation });
  }
}

export const uploadedBytes = ({ uploads }: Submission): number =>
  [...uploads.values()].reduce((sum, { data }) => sum + data.length, 0);

/** Files take the time that the line needs, and count even if their sender has stopped waiting. */
export async function readSubmission(standIn: StandIn, request: HonoRequest): Promise<Submission> {
  const sent = await parse(request);
  const ms = (1000 * uploadedBytes(sent)) / standIn.uploadBytesPerSecond;
  if (ms > 0) await sleep(ms);
  return sent;
}
