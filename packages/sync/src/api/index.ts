import type { z } from 'zod';
import { differenceEndpoints } from './differences.ts';
import type { Endpoint } from './endpoint.ts';
import { maintenanceEndpoints } from './maintenance.ts';
import { operationEndpoints } from './operations.ts';
import { proofEndpoints } from './proofs.ts';
import { releaseEndpoints } from './releases.ts';
import { remoteEndpoints } from './remotes.ts';
import { repoEndpoints } from './repos.ts';
import { requestEndpoints } from './requests.ts';
import { reviewEndpoints } from './review.ts';
import { rulesEndpoints } from './rules.ts';
import { serviceEndpoints } from './service.ts';
import { siteEndpoints } from './sites.ts';
import { storageEndpoints } from './storage.ts';
import { transferEndpoints } from './transfer.ts';

export const endpoints = {
  ...siteEndpoints,
  ...releaseEndpoints,
  ...proofEndpoints,
  ...repoEndpoints,
  ...remoteEndpoints,
  ...requestEndpoints,
  ...serviceEndpoints,
  ...operationEndpoints,
  ...differenceEndpoints,
  ...reviewEndpoints,
  ...rulesEndpoints,
  ...transferEndpoints,
  ...storageEndpoints,
  ...maintenanceEndpoints,
};

export type EndpointName = keyof typeof endpoints;
export type InputOf<Name extends EndpointName> = z.input<(typeof endpoints)[Name]['input']>;
export type OutputOf<Name extends EndpointName> = z.output<(typeof endpoints)[Name]['output']>;

export const endpointNamed = (name: EndpointName): Endpoint => endpoints[name] as unknown as Endpoint;
export const pathFieldsOf = ({ path }: Endpoint): string[] =>
  [...path.matchAll(/\{(\w+)\}/g)].map((match) => match[1] as string);
