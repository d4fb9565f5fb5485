export interface Fault {
  /** Found in, or matched against, a line such as `PATCH /webhooks/1/token/messages/@original`, or `UPGRADE /gateway`. */
  route: string | RegExp;
  status: number;
  code?: number;
  /** Seconds, for status 429. */
  retryAfter?: number;
  /** How many requests fail; 1 by default. */
  times?: number;
}

export function rateLimited(seconds: number, global = false): Response {
  const headers = {
    'retry-after': `${seconds}`,
    'x-ratelimit-scope': global ? 'global' : 'user',
    ...(global && { 'x-ratelimit-global': 'true' }),
  };
  const body = { message: 'You are being rate limited.', retry_after: seconds, global };
  return Response.json(body, { status: 429, headers });
}

/** Requests that a test wants to fail. */
export class Faults {
  #planned: { fault: Fault; progress: { hits: number } }[] = [];

  /** The result counts the requests that have failed so far. */
  add(fault: Fault): { readonly hits: number } {
    const progress = { hits: 0 };
    this.#planned.push({ fault, progress });
    return progress;
  }

  clear(): void {
    this.#planned = [];
  }

  answer(request: string): Response | undefined {
    const plan = this.#planned.find(
      ({ fault: { route, times = 1 }, progress }) =>
        progress.hits < times &&
        (typeof route === 'string' ? request.includes(route) : request.search(route) >= 0),
    );
    if (!plan) return undefined;
    plan.progress.hits++;
    const { status, code = 0, retryAfter = 0.1 } = plan.fault;
    return status === 429
      ? rateLimited(retryAfter)
      : Response.json({ code, message: 'Planned fault' }, { status });
  }
}
