<?php

declare(strict_types=1);

namespace Galley\Bridge\Requests;

/**
 * The capability to send posts to the live site without approval. Whoever can manage options has it unless it is denied
 * to them. That is not stored in their role, since roles are content and installing the bridge must not edit any.
 */
final class Capability
{
    public const NAME = 'galley_send_without_approval';

    public static function isHeldBy(\WP_User $user): bool
    {
        return $user->has_cap(self::NAME) || (! isset($user->allcaps[self::NAME]) && $user->has_cap('manage_options'));
    }

    public static function isInRole(\WP_Role $role): bool
    {
        return (bool) ($role->capabilities[self::NAME] ?? $role->has_cap('manage_options'));
    }

    public static function setInRole(\WP_Role $role, bool $granted): void
    {
        if ($granted === self::isInRole($role)) {
            return;
        }
        if ($granted === $role->has_cap('manage_options')) {
            $role->remove_cap(self::NAME);
        } else {
            $role->add_cap(self::NAME, $granted);
        }
    }
}
