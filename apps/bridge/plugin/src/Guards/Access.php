<?php

declare(strict_types=1);

namespace Galley\Bridge\Guards;

/** Decides who may call the bridge's routes, and tells the others why not. */
final class Access
{
    private static bool $authorizationDropped = false;

    /** Some servers do not pass the Authorization header to PHP, so Galley repeats it under a name of its own. */
    public static function restoreCredentials(): void
    {
        $header = $_SERVER['HTTP_X_GALLEY_AUTHORIZATION'] ?? '';
        $route = $_GET['rest_route'] ?? '';
        if (isset($_SERVER['PHP_AUTH_USER']) || ! is_string($route) || ! str_starts_with($route, '/galley/')) {
            return;
        }
        $credentials = explode(':', (string) base64_decode(str_replace('Basic ', '', $header), true), 2);
        if (count($credentials) === 2) {
            [$_SERVER['PHP_AUTH_USER'], $_SERVER['PHP_AUTH_PW']] = $credentials;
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
            $missing = array_filter(['manage_options', 'unfiltered_html'], fn ($capability) => ! current_user_can($capability));
            $message = 'This user lacks ' . implode(' and ', $missing) . '.';
            return $missing ? new \WP_Error('galley_too_few_rights', $message, ['status' => 403]) : null;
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
