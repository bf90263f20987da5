import { Button, type ButtonProps, Tooltip } from '@mantine/core';
import { Link } from 'react-router';
import type { Role } from '../api/types.ts';
import { useMissingRole } from '../session/session.ts';

export interface ActionProps extends Omit<ButtonProps, 'disabled'> {
  /** Why it cannot be done now. */
  unless?: string | false | undefined;
  needs?: Role;
  to?: string;
  type?: 'submit';
  onClick?(): void;
}

/** A button that says why it is disabled. It stays focusable, so that the keyboard reaches the reason too. */
export function Action({ unless, needs = 'editor', to, type, onClick, ...look }: ActionProps) {
  const reason = useMissingRole(needs) ?? unless;
  if (!reason && to) return <Button {...look} component={Link} to={to} />;
  return (
    <Tooltip label={reason} disabled={!reason}>
      <Button
        {...look}
        {...(reason && { 'data-disabled': true, 'aria-disabled': true, 'aria-description': reason })}
        type={type ?? 'button'}
        onClick={(event) => (reason ? event.preventDefault() : onClick?.())}
      />
    </Tooltip>
  );
}
