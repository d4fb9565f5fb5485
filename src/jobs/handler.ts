import type { CatalogIntent, CatalogWriter } from '../actions/catalog/writer.ts';
import type { Deps } from '../actions/context.ts';
import type { Job, JobResult, JobTask } from '../data/jobs/types.ts';
import type { Attempt } from './attempt.ts';

export interface JobContext extends Deps {
  job: Job;
  /** Holds the server's lease, and knows its catalogue. */
  writer: CatalogWriter;
  attempt: Attempt;
}

export interface JobPlan {
  /** What to report once the change is written. */
  result: JobResult;
  /** Null where the catalogue stays as it is. */
  change: CatalogIntent | null;
}

/** What is particular to one kind of job. Queueing, progress, retries, cancelling and writing are the same for all. */
export interface JobHandler<Task extends JobTask = JobTask> {
  /** Runs again after a crash, so it must leave the catalogue alone. A `Refusal` fails the job with its message. */
  plan(task: Task, context: JobContext): Promise<JobPlan>;
  /** The bytes that the job is known to need before it starts. */
  sizeOf?(task: Task): number;
  /** Deletes what `plan` has stored beside the catalogue, before a job that failed or was cancelled ends. */
  discard?(task: Task, job: Job, deps: Deps): Promise<void>;
  /** Runs once the result is reported, and again after a crash. */
  cleanUp?(task: Task, job: Job, deps: Deps): Promise<void>;
}
