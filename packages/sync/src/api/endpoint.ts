import type { z } from 'zod';
import type { OperationContext } from '../operations/context.ts';
import type { Installation } from '../state/installation.ts';
import type { Role } from '../state/role.ts';

/** One use case, as the CLI and the service both offer it. */
export interface Endpoint<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodType = z.ZodType> {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Under /api/v1. Fields of the input that are not in the path go in the query of a GET, and else in the body. */
  path: string;
  summary: string;
  /** The least role that may call it through the service. */
  role: Role;
  /** An operation is logged, runs in the background and waits its turn on the repository. `exclusive` only waits. */
  mode?: 'operation' | 'exclusive';
  /** The site on whose repository it takes its turn, where the input has no `site`. */
  siteOf?(input: z.output<Input>, installation: Installation): string | Promise<string>;
  /** Whether an operation that was cut off half way finishes by being run again. */
  repeatable?: boolean;
  /** Whether it takes its turn and still changes no site, local branch or setting that a status depends on. */
  keepsStatus?: boolean;
  /** Whether it writes to a site or changes a release, so that wp-admin has to be told what is live afterwards. */
  changesWhatIsLive?: boolean;
  /** Whether it reads the operation log, where the work of dead processes must first be marked as interrupted. */
  readsOperationLog?: boolean;
  /** Whether it changes a setting that says what the service runs, and when. */
  changesSchedules?: boolean;
  /** Keeps an admin's POST out of the log, which has every change that an admin makes. */
  changesNothing?: boolean;
  /** What the log says of such a change, where its input does not tell. */
  logged?(input: z.output<Input>, result: z.input<Output>): { site?: string; input?: Record<string, unknown> };
  /**
   * The sites and repositories that its input names, besides the {site} and {repo} of its path. A limited token must
   * reach them all. With neither this nor such a path, an endpoint is closed to limited tokens.
   */
  touches?(input: z.output<Input>): { sites?: (string | undefined)[]; repos?: (string | undefined)[] };
  /** In bytes, where the service's usual limit is too low. */
  bodyLimit?: number;
  input: Input;
  output: Output;
  run(context: OperationContext, input: z.output<Input>): Promise<z.input<Output>>;
}

export const endpoint = <Input extends z.ZodObject, Output extends z.ZodType>(declared: Endpoint<Input, Output>) =>
  declared;

/**
 * The `touches` of an endpoint that itself leaves out what is beyond `installation.reach`. The lists of sites and
 * repositories do that already, and state/reach.ts has the tests for anything else.
 */
export const onlyWhatIsInReach = () => ({});

/** Undefined for an endpoint that does not say. */
export function touchedBy(
  { path, touches }: Endpoint,
  input: Record<string, unknown>,
): { sites: string[]; repos: string[] } | undefined {
  const [site, repo] = ['site', 'repo'].map((field) =>
    path.includes(`{${field}}`) ? String(input[field]) : undefined,
  );
  if (!touches && site === undefined && repo === undefined) return undefined;
  const { sites = [], repos = [] } = touches?.(input) ?? {};
  const given = (names: (string | undefined)[]) => names.filter((name) => name !== undefined);
  return { sites: given([site, ...sites]), repos: given([repo, ...repos]) };
}
