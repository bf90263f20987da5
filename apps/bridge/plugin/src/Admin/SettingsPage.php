<?php

declare(strict_types=1);

namespace Galley\Bridge\Admin;

use Galley\Bridge\Requests\Capability;
use Galley\Bridge\Requests\Destination;

/** Settings → Galley: where this site sends to, and which roles need no approval. */
final class SettingsPage
{
    private const SLUG = 'galley';
    private const ACTION = 'galley_roles';

    public static function register(): void
    {
        add_action('admin_menu', static function (): void {
            $title = __('Galley', 'galley-bridge');
            add_options_page($title, $title, 'manage_options', self::SLUG, [self::class, 'show']);
        });
        add_action('admin_post_' . self::ACTION, static fn () => self::save());
    }

    /** @return array<string, \WP_Role> Those that can edit something, and that the current user may change. */
    private static function roles(): array
    {
        $canEdit = fn ($role) => $role && preg_grep('/^edit_/', array_map('strval', array_keys(array_filter($role->capabilities))));
        return array_filter(array_intersect_key(wp_roles()->role_objects, get_editable_roles()), $canEdit);
    }

    private static function mayChangeRoles(): bool
    {
        return current_user_can('manage_options') && current_user_can('promote_users');
    }

    public static function show(): void
    {
        $destination = Destination::current();
        printf('<div class="wrap"><h1>%s</h1>', esc_html__('Galley', 'galley-bridge'));
        foreach (self::describe($destination) as $line) {
            printf('<p>%s</p>', esc_html($line));
        }
        if ($destination && self::mayChangeRoles()) {
            self::showForm();
        }
        echo '</div>';
    }

    /** @return string[] */
    private static function describe(?Destination $destination): array
    {
        if (! $destination) {
            return [
                __('This site does not send to another, which is as it should be on a live site.', 'galley-bridge'),
                __('On a staging site, editors get "Send to live" once you choose its live site in Galley.', 'galley-bridge'),
            ];
        }
        $collectedAt = Destination::collectedAt();
        return [
            /* translators: %s: the live site's address. */
            sprintf(__('"Send to live" puts pages and posts on %s.', 'galley-bridge'), $destination->home),
            $collectedAt === 0
                ? __('Galley has not collected requests yet. It does while its service runs.', 'galley-bridge')
                /* translators: %s: a length of time, such as "2 mins". */
                : sprintf(__('Galley last looked for requests %s ago.', 'galley-bridge'), human_time_diff($collectedAt)),
        ];
    }

    private static function showForm(): void
    {
        printf('<form method="post" action="%s">', esc_url(admin_url('admin-post.php')));
        printf('<input type="hidden" name="action" value="%s">', esc_attr(self::ACTION));
        wp_nonce_field(self::ACTION);
        printf('<fieldset><legend><h2>%s</h2></legend>', esc_html__('Who can send without approval', 'galley-bridge'));
        foreach (self::roles() as $name => $role) {
            printf(
                '<p><label><input type="checkbox" name="roles[]" value="%s"%s> %s</label></p>',
                esc_attr("$name"),
                checked(Capability::isInRole($role), true, false),
                esc_html(translate_user_role(wp_roles()->role_names[$name]))
            );
        }
        /* translators: %s: the name of a capability. */
        $help = __('What others send waits for approval. To trust a single user, give them the capability %s.', 'galley-bridge');
        printf('<p class="description">%s</p></fieldset>', esc_html(sprintf($help, Capability::NAME)));
        submit_button();
        echo '</form>';
    }

    private static function save(): void
    {
        if (! self::mayChangeRoles()) {
            wp_die(esc_html__('You are not allowed to change what roles can do.', 'galley-bridge'), '', ['response' => 403]);
        }
        check_admin_referer(self::ACTION);
        $ticked = (array) wp_unslash($_POST['roles'] ?? []);
        foreach (self::roles() as $name => $role) {
            Capability::setInRole($role, in_array("$name", $ticked, true));
        }
        wp_safe_redirect(add_query_arg(['page' => self::SLUG, 'updated' => 'true'], admin_url('options-general.php')));
        exit;
    }
}
