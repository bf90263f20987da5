import type { GalleyError } from '@galley/errors';

/** One kind of work, with places of its own in each worker. A task is JSON, and may be out of date when it is claimed. */
export interface Lane<Task extends object = object> {
  keyOf(task: Task): string;
  /** What could start now, in order. */
  ready(): Promise<Task[]>;
  /** Of all workers that try, one gets the function that runs the task. */
  claim(task: Task): Promise<(() => Promise<void>) | undefined>;
}

export interface Reporter {
  /** `about` names the operation or the schedule, if there is one. */
  onError(error: GalleyError, about?: object): void;
  onSuccess?(about: object): void;
}
