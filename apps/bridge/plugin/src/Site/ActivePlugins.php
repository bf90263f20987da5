<?php

declare(strict_types=1);

namespace Galley\Bridge\Site;

/** The active plugins, each with what it has registered. WordPress keeps no record of that, so the code's files tell. */
final class ActivePlugins
{
    private const PREFIXES_LISTED = 8;
    private const NAMES_LISTED = 100;

    /** @var array<string, string>|null Each plugin's main file, by the real path of its folder, or of its only file. */
    private static ?array $paths = null;
    /** @var array<string, array<string, string[]>> Names by plugin and kind. */
    private static array $registered = [];

    /** Notes who registers what. Only the request that may ask for it pays for this. */
    public static function watch(): void
    {
        if (strpos(rawurldecode((string) ($_SERVER['REQUEST_URI'] ?? '')), 'galley/v1/info') === false) {
            return;
        }
        add_action('registered_post_type', fn ($name) => self::noteCaller('postTypes', "$name"));
        add_action('registered_taxonomy', fn ($name) => self::noteCaller('taxonomies', "$name"));
        add_filter('register_block_type_args', function ($arguments, $name) {
            self::noteCaller('blocks', explode('/', "$name")[0]);
            return $arguments;
        }, 10, 2);
    }

    public static function describe(): array
    {
        foreach ($GLOBALS['shortcode_tags'] as $tag => $callback) {
            self::note(self::fileOf($callback), 'shortcodes', "$tag");
        }
        $prefixes = self::prefixes();
        $plugins = [];
        foreach (self::paths() as $file) {
            $fields = ['name' => 'Plugin Name', 'version' => 'Version', 'textDomain' => 'Text Domain'];
            $names = fn (string $kind) => array_slice(array_values(self::$registered[$file][$kind] ?? []), 0, self::NAMES_LISTED);
            $plugins[] = get_file_data(WP_PLUGIN_DIR . "/$file", $fields) + [
                'slug' => dirname($file) === '.' ? basename($file, '.php') : dirname($file),
                'prefixes' => $prefixes[$file] ?? [],
                'postTypes' => $names('postTypes'),
                'taxonomies' => $names('taxonomies'),
                'blocks' => array_values(array_diff($names('blocks'), ['core'])),
                'shortcodes' => $names('shortcodes'),
            ];
        }
        return $plugins;
    }

    private static function paths(): array
    {
        if (self::$paths !== null) {
            return self::$paths;
        }
        self::$paths = [];
        $network = array_keys((array) get_site_option('active_sitewide_plugins', []));
        foreach (array_merge((array) get_option('active_plugins', []), $network) as $file) {
            $path = is_string($file) && is_file(WP_PLUGIN_DIR . "/$file") ? realpath(WP_PLUGIN_DIR . "/$file") : false;
            if ($path && dirname($path) !== dirname(__DIR__, 2)) {
                self::$paths[dirname($file) === '.' ? $path : dirname($path) . DIRECTORY_SEPARATOR] = $file;
            }
        }
        return self::$paths;
    }

    private static function pluginAt(string $path): ?string
    {
        foreach (self::paths() as $start => $file) {
            if (str_starts_with($path, $start)) {
                return $file;
            }
        }
        return null;
    }

    private static function note(string $path, string $kind, string $name): void
    {
        $file = self::pluginAt($path);
        if ($file !== null) {
            self::$registered[$file][$kind][$name] = $name;
        }
    }

    /** The caller is the nearest code that is not WordPress's. */
    private static function noteCaller(string $kind, string $name): void
    {
        foreach (array_column(debug_backtrace(DEBUG_BACKTRACE_IGNORE_ARGS, 12), 'file') as $path) {
            if ($path !== __FILE__ && strpos($path, WPINC . DIRECTORY_SEPARATOR) === false) {
                self::note($path, $kind, $name);
                return;
            }
        }
    }

    /** @param mixed $callback */
    private static function fileOf($callback): string
    {
        return is_callable($callback) ? (string) (new \ReflectionFunction(\Closure::fromCallable($callback)))->getFileName() : '';
    }

    /** The commonest first words of each plugin's functions and classes. Its tables and options mostly start with one. */
    private static function prefixes(): array
    {
        $declared = [\ReflectionFunction::class => get_defined_functions()['user'], \ReflectionClass::class => get_declared_classes()];
        [$owners, $counts] = [[], []];
        foreach (self::paths() ? $declared : [] as $reflection => $names) {
            foreach ($names as $name) {
                $path = (string) (new $reflection($name))->getFileName();
                $file = $owners[$path] ??= self::pluginAt($path) ?? '';
                if ($file !== '' && preg_match('/^_*(?!class@)([a-z][a-z0-9]{1,30})/', strtolower($name), $word)) {
                    $counts[$file][$word[1]] = ($counts[$file][$word[1]] ?? 0) + 1;
                }
            }
        }
        return array_map(function (array $words): array {
            arsort($words);
            return array_slice(array_keys($words), 0, self::PREFIXES_LISTED);
        }, $counts);
    }
}
