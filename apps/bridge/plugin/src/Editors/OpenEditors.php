<?php

declare(strict_types=1);

namespace Galley\Bridge\Editors;

/** Follows what editors load and save, in wp-admin and through core's REST API. A visitor's request runs none of it. */
final class OpenEditors
{
    private const CONTROLLERS = [
        \WP_REST_Posts_Controller::class,
        \WP_REST_Autosaves_Controller::class,
        \WP_REST_Templates_Controller::class,
        \WP_REST_Global_Styles_Controller::class,
    ];

    private static bool $watchesSaves = false;
    private static bool $isRestSave = false;
    /** @var string[] The posts that this request has rendered a Quick Edit form for. */
    private static array $listed = [];

    public static function watch(): void
    {
        add_action('admin_init', [self::class, 'watchAdmin']);
        add_filter('rest_request_before_callbacks', [self::class, 'beforeRest'], 10, 3);
        add_filter('rest_request_after_callbacks', [self::class, 'afterRest'], 10, 3);
        self::on('wp_restore_post_revision', fn ($id, $revision) => StaleSaves::restored((int) $id, (int) $revision));
    }

    /** A failure to track an editor must not break the screen or the save, so it is only logged. */
    private static function logFailure(callable $work, ...$arguments): void
    {
        try {
            $work(...$arguments);
        } catch (\Throwable $error) {
            error_log('Galley Bridge lost track of an open editor: ' . $error->getMessage());
        }
    }

    private static function on(string $action, callable $work): void
    {
        add_action($action, fn (...$arguments) => self::logFailure($work, ...$arguments), 10, 2);
    }

    public static function watchAdmin(): void
    {
        if (! is_user_logged_in()) {
            return;
        }
        foreach (['post.php', 'post-new.php', 'site-editor.php'] as $screen) {
            self::on("load-$screen", fn () => self::openScreen($screen));
        }
        self::on('add_inline_data', fn ($post) => self::$listed[] = OpenCopies::subjectOf($post));
        self::on('shutdown', function (): void {
            if (self::$listed) {
                OpenCopies::renew(Holder::postList(), self::$listed);
            }
        });
        self::on('wp_ajax_' . EditorNotice::ACTION, fn () => EditorNotice::sendOutdatedPosts());
        if (self::isPostRequest()) {
            self::watchSaves();
        }
    }

    private static function isPostRequest(): bool
    {
        return ($_SERVER['REQUEST_METHOD'] ?? '') === 'POST';
    }

    private static function openScreen(string $screen): void
    {
        // The block editor saves meta boxes through post.php, and is then redirected to a screen that nobody sees.
        if (self::isPostRequest() || Holder::tab()) {
            return;
        }
        EditorNotice::enqueue(Holder::issueToken());
        OpenCopies::expire();
        $recordPost = function ($post): void {
            if ($post && current_user_can('edit_post', $post->ID)) {
                self::recordLoaded([OpenCopies::subjectOf($post)]);
            }
        };
        if ($screen === 'post.php' && ! empty($_GET['post'])) {
            $recordPost(get_post((int) $_GET['post']));
        }
        if ($screen === 'post-new.php') {
            self::on('edit_form_top', $recordPost);
        }
    }

    /** A tab that fetches a post again keeps its edits on top, so only its first fetch counts. */
    private static function recordLoaded(array $subjects): void
    {
        $tab = Holder::tab();
        if ($tab) {
            OpenCopies::add($tab, $subjects);
        }
        if (! $tab || is_admin()) {
            OpenCopies::renew(Holder::user(), $subjects);
        }
    }

    private static function watchSaves(): void
    {
        if (self::$watchesSaves) {
            return;
        }
        self::$watchesSaves = true;
        PostFields::watch(fn ($id, $fields) => self::logFailure(fn () => StaleSaves::saved($id, $fields, self::savers($id))));
        self::on('save_post_revision', function ($id, $revision): void {
            $parent = (int) wp_is_post_autosave($revision);
            if ($parent) {
                StaleSaves::autosaved((int) $id, $parent, self::savers($parent));
            }
        });
    }

    /** @return string[] The holders whose copy this request may be saving. None for code that reads the post afresh. */
    private static function savers(int $post): array
    {
        $action = wp_doing_ajax() ? ($_POST['action'] ?? '') : null;
        if ($action === 'inline-save') {
            return [Holder::postList(), Holder::user()];
        }
        $isCoreEditor = self::$isRestSave || ($GLOBALS['pagenow'] ?? '') === 'post.php' || $action === 'heartbeat';
        // A page builder saves through an Ajax action of its own, while its user holds the edit lock.
        if ($isCoreEditor || ($action !== null && Holder::ofEditLock($post) === Holder::user())) {
            return [Holder::tab() ?? Holder::user()];
        }
        return [];
    }

    private static function isPostsEndpoint(array $handler): bool
    {
        $controller = is_array($handler['callback'] ?? null) ? $handler['callback'][0] : null;
        return array_filter(self::CONTROLLERS, fn ($class) => $controller instanceof $class) && is_user_logged_in();
    }

    public static function beforeRest($response, array $handler, \WP_REST_Request $request)
    {
        if (in_array($request->get_method(), ['POST', 'PUT', 'PATCH'], true) && self::isPostsEndpoint($handler)) {
            self::$isRestSave = true;
            self::watchSaves();
        }
        return $response;
    }

    public static function afterRest($response, array $handler, \WP_REST_Request $request)
    {
        if (! $response instanceof \WP_REST_Response || $response->is_error()) {
            return $response;
        }
        if ($request->get_route() === '/galley/v1/record') {
            self::logFailure(function (): void {
                OpenCopies::expire();
                Rewinds::reapplyOverwritten();
            });
        } elseif (self::returnsEditableCopies($request, $response) && self::isPostsEndpoint($handler)) {
            self::logFailure(fn () => self::recordLoaded(self::subjectsIn((array) $response->get_data())));
        }
        return $response;
    }

    /** Editors fetch with the context "edit", except for global styles, which are the same in every context. */
    private static function returnsEditableCopies(\WP_REST_Request $request, \WP_REST_Response $response): bool
    {
        $isForEditing = $request['context'] === 'edit' || str_starts_with($request->get_route(), '/wp/v2/global-styles/');
        return ($request->get_method() === 'GET' && $isForEditing) || $response->get_status() === 201;
    }

    /** Skips records that were fetched without their content. Those only fill menus and lists. */
    private static function subjectsIn(array $data): array
    {
        $subjects = [];
        foreach (wp_is_numeric_array($data) ? $data : [$data] as $record) {
            if (! is_array($record) || ! isset($record['id']) || ! (isset($record['content']) || isset($record['styles']))) {
                continue;
            }
            $template = explode('//', "{$record['id']}", 2)[1] ?? null;
            $subjects[] = $template === null ? "{$record['id']}" : OpenCopies::subject($record['type'] ?? '', 0, $template);
        }
        return $subjects;
    }
}
