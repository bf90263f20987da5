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
    /** @var string[] */
    private static array $listed = [];

    public static function watch(): void
    {
        add_action('admin_init', [self::class, 'watchAdmin']);
        add_filter('rest_request_before_callbacks', [self::class, 'beforeRest'], 10, 3);
        add_filter('rest_request_after_callbacks', [self::class, 'afterRest'], 10, 3);
        self::on('wp_restore_post_revision', fn ($id, $revision) => StaleSaves::restored((int) $id, (int) $revision));
    }

    /** No failure here is worth an editor's screen or her save. */
    private static function quietly(callable $work, ...$arguments): void
    {
        try {
            $work(...$arguments);
        } catch (\Throwable $error) {
            error_log('Galley Bridge lost track of an open editor: ' . $error->getMessage());
        }
    }

    private static function on(string $action, callable $work): void
    {
        add_action($action, fn (...$arguments) => self::quietly($work, ...$arguments), 10, 2);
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
        self::on('shutdown', fn () => self::$listed && OpenCopies::renew(Holder::postList(), self::$listed));
        self::on('wp_ajax_' . EditorNotice::ACTION, fn () => EditorNotice::answer());
        self::isPost() && self::watchSaves();
    }

    private static function isPost(): bool
    {
        return ($_SERVER['REQUEST_METHOD'] ?? '') === 'POST';
    }

    private static function openScreen(string $screen): void
    {
        // The block editor saves meta boxes through post.php, and is then sent on to a screen that nobody sees.
        if (self::isPost() || Holder::tab()) {
            return;
        }
        EditorNotice::attach(Holder::issueToken());
        OpenCopies::expire();
        $hold = function ($post): void {
            if ($post && current_user_can('edit_post', $post->ID)) {
                self::hold([OpenCopies::subjectOf($post)]);
            }
        };
        $screen === 'post.php' && ! empty($_GET['post']) && $hold(get_post((int) $_GET['post']));
        $screen === 'post-new.php' && self::on('edit_form_top', $hold);
    }

    /** A tab that fetches a post again keeps its edits on top, so only its first fetch counts. */
    private static function hold(array $subjects): void
    {
        $tab = Holder::tab();
        $tab && OpenCopies::add($tab, $subjects);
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
        PostFields::watch(fn ($id, $fields) => self::quietly(fn () => StaleSaves::saved($id, $fields, self::savers($id))));
        self::on('save_post_revision', function ($id, $revision): void {
            $parent = (int) wp_is_post_autosave($revision);
            $parent && StaleSaves::autosaved((int) $id, $parent, self::savers($parent));
        });
    }

    /** @return string[] The holders whose copy this request may be saving. None for code that reads the post afresh. */
    private static function savers(int $post): array
    {
        $action = wp_doing_ajax() ? $_POST['action'] ?? '' : null;
        if ($action === 'inline-save') {
            return [Holder::postList(), Holder::user()];
        }
        $isEditor = self::$isRestSave || ($GLOBALS['pagenow'] ?? '') === 'post.php' || $action === 'heartbeat'
            // A page builder saves by an action of its own, while it holds the lock.
            || ($action !== null && Holder::locking($post) === Holder::user());
        return $isEditor ? [Holder::tab() ?? Holder::user()] : [];
    }

    private static function servesPosts(array $handler): bool
    {
        $controller = is_array($handler['callback'] ?? null) ? $handler['callback'][0] : null;
        return array_filter(self::CONTROLLERS, fn ($class) => $controller instanceof $class) && is_user_logged_in();
    }

    public static function beforeRest($response, array $handler, \WP_REST_Request $request)
    {
        if (in_array($request->get_method(), ['POST', 'PUT', 'PATCH'], true) && self::servesPosts($handler)) {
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
            self::quietly(function (): void {
                OpenCopies::expire();
                Rewinds::repeatOverwritten();
            });
        } elseif (self::handsOutCopies($request, $response) && self::servesPosts($handler)) {
            self::quietly(fn () => self::hold(self::subjectsIn((array) $response->get_data())));
        }
        return $response;
    }

    /** Global styles are the same in either context, and so are fetched in either. */
    private static function handsOutCopies(\WP_REST_Request $request, \WP_REST_Response $response): bool
    {
        $isForEditing = $request['context'] === 'edit' || str_starts_with($request->get_route(), '/wp/v2/global-styles/');
        return ($request->get_method() === 'GET' && $isForEditing) || $response->get_status() === 201;
    }

    /** Records without their content fill menus and lists, and nobody edits them. */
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
