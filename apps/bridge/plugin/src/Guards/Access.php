<?php

declare(strict_types=1);

namespace Galley\Bridge\Guards;

final class Access
{
    private static bool $authorizationDropped = false;

    /** Some servers keep the Authorization header from PHP, so Galley repeats it under a name of its own. */
    public static function restoreCredentials(): void
    {
        $repeated = $_SERVER['HTTP_X_GALLEY_AUTHORIZATION'] ?? '';
        $route = $_GET['rest_route'] ?? '';
        if (isset($_SERVER['PHP_AUTH_USER']) || ! is_string($route) || ! str_starts_with($route, '/galley/')) {
            return;
        }
        $pair = explode(':', (string) base64_decode(str_replace('Basic ', '', $repeated), true), 2);
        if (count($pair) === 2) {
            [$_SERVER['PHP_AUTH_USER'], $_SERVER['PHP_AUTH_PW']] = $pair;
            self::$authorizationDropped = true;
        }
    }

    public static function authorizationDropped(): bool
    {
        return self::$authorizationDropped;
    }

    /** Null when the request may go ahead. */
    public static function denial(): ?\WP_Error
    {
        if (is_user_logged_in()) {
            $lacking = array_filter(['manage_options', 'unfiltered_html'], fn ($right) => ! current_user_can($right));
            $message = 'This user lacks ' . implode(' and ', $lacking) . '.';
            return $lacking ? new \WP_Error('galley_too_few_rights', $message, ['status' => 403]) : null;
        }
        if (! isset($_SERVER['PHP_AUTH_USER'])) {
            return new \WP_Error('galley_no_credentials', 'No credentials arrived.', ['status' => 401]);
        }
        if (! wp_is_application_passwords_available()) {
            return new \WP_Error('galley_passwords_off', 'Application passwords are turned off.', ['status' => 401]);
        }
        return new \WP_Error('galley_wrong_password', 'The application password is not valid.', ['status' => 401]);
    }
}
