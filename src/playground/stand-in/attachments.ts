import { randomUUID } from 'node:crypto';
import { getMimeType } from 'hono/utils/mime';
import { LRUCache } from 'lru-cache';
import { DAY_SECONDS } from '../../support/time.ts';
import { cleanFileName, fileTitle } from '../rules/file-names.ts';
import { snowflake } from './snowflake.ts';

export const MIB = 1024 * 1024;
const LINK_LIFE_SECONDS = DAY_SECONDS;

export interface Upload {
  name: string;
  data: Uint8Array;
  /** How the download goes wrong. `oversize` sends more than the declared size. */
  fault?: 'expired' | 'stall' | 'oversize' | { redirect: string } | undefined;
  /** Declared in place of the true address and size. */
  url?: string | undefined;
  size?: number | undefined;
}

export interface Attachment {
  id: string;
  filename: string;
  title?: string;
  size: number;
  url: string;
  proxy_url: string;
  content_type?: string;
}

interface Stored extends Upload {
  attachment: Attachment;
  signature: string;
}

/** The stand-in's CDN. As on Discord's, old files get purged. */
export class Attachments {
  readonly #origin: string;
  readonly #files = new LRUCache<string, Stored>({
    max: 2000,
    maxSize: 512 * MIB,
    sizeCalculation: ({ data }) => data.length + 1,
    ttl: LINK_LIFE_SECONDS * 1000,
  });

  constructor(origin: string) {
    this.#origin = origin;
  }

  add(upload: Upload, channelId: string, ephemeral = true): Attachment {
    const id = snowflake();
    const signature = randomUUID().replaceAll('-', '');
    const now = Math.floor(Date.now() / 1000);
    const expiry = upload.fault === 'expired' ? now - 1 : now + LINK_LIFE_SECONDS;
    const folder = ephemeral ? 'ephemeral-attachments' : 'attachments';
    const [filename, title] = [cleanFileName(upload.name), fileTitle(upload.name)];
    const path = `${folder}/${channelId}/${id}/${filename}`;
    const url =
      upload.url ??
      `${this.#origin}/${path}?ex=${expiry.toString(16)}&is=${now.toString(16)}&hm=${signature}`;
    const type = getMimeType(upload.name);
    const attachment = {
      id,
      filename,
      ...(title && { title }),
      size: upload.size ?? upload.data.length,
      url,
      proxy_url: url,
      ...(type && { content_type: type }),
    };
    this.#files.set(id, { ...upload, attachment, signature });
    return attachment;
  }

  get(id: string): Stored | undefined {
    return this.#files.get(id);
  }

  download(id: string, signature: string | undefined): Response {
    const file = this.#files.get(id);
    if (!file || file.signature !== signature || file.fault === 'expired') {
      return new Response('This content is no longer available.', { status: 404 });
    }
    const { data, fault } = file;
    if (typeof fault === 'object') return Response.redirect(fault.redirect, 302);
    // Never shown in place: a file would otherwise run with the page's origin.
    const headers = {
      'content-type': 'application/octet-stream',
      'content-disposition': 'attachment',
      'x-content-type-options': 'nosniff',
    };
    if (!fault) return new Response(data, { headers: { ...headers, 'content-length': `${data.length}` } });
    const body = new ReadableStream<Uint8Array>({
      start(controller) {
        controller.enqueue(fault === 'stall' ? data.subarray(0, data.length >> 1) : data);
        if (fault === 'stall') return;
        controller.enqueue(Buffer.alloc(MIB, '\n'));
        controller.close();
      },
    });
    return new Response(body, { headers: { ...headers, 'transfer-encoding': 'chunked' } });
  }
}
