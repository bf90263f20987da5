<?php

declare(strict_types=1);

namespace Galley\Bridge\Profiles;

/** What a plugin's profile cannot say as data. Each class in Plugins/ that extends this is found by itself. */
abstract class Plugin
{
    /** The ID of its profile. */
    abstract public function id(): string;

    /** @return Plugin[] */
    public static function all(): array
    {
        static $all;
        if ($all === null) {
            $classOf = fn ($file) => 'Galley\\Bridge\\Plugins\\' . basename($file, '.php');
            $classes = array_map($classOf, glob(dirname(__DIR__) . '/Plugins/*.php') ?: []);
            $all = array_map(fn ($class) => new $class(), array_filter($classes, fn ($class) => is_subclass_of($class, self::class)));
        }
        return $all;
    }

    /** @return Plugin[] Those whose domains are among these. */
    public static function ofDomains(array $domains): array
    {
        return array_filter(self::all(), fn ($plugin) => in_array('plugin_' . $plugin->id(), $domains, true));
    }

    /** @return array<string, string> The classes of its stores, by kind, or by kind, a space and type. */
    public function stores(): array
    {
        return [];
    }

    /** The field that it adds to posts and terms. */
    public function overlay(): ?Overlay
    {
        return null;
    }

    /** A pattern for the classes whose hooks would copy, translate or filter what Galley writes through the overlay. */
    public function interferingClasses(): ?string
    {
        return null;
    }

    /** The type of the custom field with this key, if it defines one. */
    public function fieldType(string $key): ?string
    {
        return null;
    }

    /**
     * Runs once before each batch.
     *
     * @param bool $isCarried Whether the site has its domain enabled.
     */
    public function beforeWrites(bool $isCarried): void
    {
    }

    /** Markup that is about to be stored, with the signatures that only this site can make. */
    public function signed(string $markup): string
    {
        return $markup;
    }

    /** Likewise for the key and value pairs that are about to replace a post's meta. */
    public function signedMeta(int $id, array $pairs): array
    {
        return $pairs;
    }

    public static function signedByAll(string $markup): string
    {
        return array_reduce(self::all(), fn ($text, $plugin) => $plugin->signed($text), $markup);
    }

    /** Runs in the transaction that wrote the post. */
    public function afterPost(int $id, string $type): void
    {
    }

    /** Runs before the post goes to the trash. */
    public function beforeTrashing(\WP_Post $post): void
    {
    }

    /** Runs in the transaction that moved the post to the trash. */
    public function afterTrashing(\WP_Post $post): void
    {
    }

    /** What an option's stored text is taken to be. */
    public function optionValue(string $name, string $raw): string
    {
        return $raw;
    }

    /**
     * Runs once after each batch.
     *
     * @param array $writes Those that went through, each with `action`, `kind`, `type`, `id` and perhaps `rows`.
     */
    public function afterWrites(array $writes): void
    {
    }

    /** @return string[] The IDs of the writes of one kind. An option's is its name. */
    protected static function idsIn(array $writes, string $kind): array
    {
        return array_map('strval', array_column(array_filter($writes, fn ($write) => $write['kind'] === $kind), 'id'));
    }
}
