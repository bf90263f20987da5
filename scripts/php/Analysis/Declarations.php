<?php

declare(strict_types=1);

namespace Galley\Analysis;

use PhpParser\Node\Stmt;
use PhpParser\PrettyPrinter\Standard;

/**
 * Finds the classes, functions and constants of PHP, the bridge and WordPress. WordPress cannot load without a
 * database, so each of its classes and functions is declared when first asked for, with empty bodies.
 */
final class Declarations
{
    private const BRIDGE = 'Galley\\Bridge\\';

    /** @var array<string, string[]> The files of WordPress that may declare a name. */
    private array $candidates = [];
    /** @var array<string, SourceFile> */
    private array $parsed = [];
    /** @var array<string, true> */
    private array $constants = [];

    public function __construct(string $wordpress, string $bridge)
    {
        $this->indexWordPress($wordpress);
        spl_autoload_register(function (string $class) use ($bridge): void {
            if (! str_starts_with($class, self::BRIDGE)) {
                $this->declareFromWordPress(Stmt\ClassLike::class, $class);
                return;
            }
            $file = "$bridge/" . strtr(substr($class, strlen(self::BRIDGE)), '\\', '/') . '.php';
            if (is_file($file)) {
                require_once $file;
            }
        });
    }

    public function findClass(string $name): ?\ReflectionClass
    {
        return class_exists($name) || interface_exists($name) || trait_exists($name) ? new \ReflectionClass($name) : null;
    }

    public function findFunction(string $name): ?\ReflectionFunction
    {
        if (! function_exists($name)) {
            $this->declareFromWordPress(Stmt\Function_::class, $name);
        }
        return function_exists($name) ? new \ReflectionFunction($name) : null;
    }

    public function hasConstant(string $name): bool
    {
        return defined($name) || isset($this->constants[$name]);
    }

    private function indexWordPress(string $folder): void
    {
        $paths = [...SourceFile::pathsIn("$folder/wp-includes"), ...SourceFile::pathsIn("$folder/wp-admin/includes")];
        foreach ([...$paths, "$folder/wp-load.php", "$folder/wp-settings.php"] as $path) {
            // It has empty stand-ins for functions that are declared properly elsewhere.
            if (basename($path) === 'noop.php') {
                continue;
            }
            $text = file_get_contents($path);
            preg_match_all('/^\s*(?:abstract |final )?(?:function|class|interface) &?(\w+)/m', $text, $declared);
            foreach (array_unique($declared[1]) as $name) {
                $this->candidates[$name][] = $path;
            }
            preg_match_all("/\bdefine\(\s*'(\w+)'/", $text, $defined);
            $this->constants += array_fill_keys($defined[1], true);
        }
    }

    private function declareFromWordPress(string $nodeClass, string $name): void
    {
        foreach ($this->candidates[$name] ?? [] as $path) {
            $source = $this->parsed[$path] ??= new SourceFile($path);
            foreach ($source->find($nodeClass) as $node) {
                if ((string) $node->namespacedName === $name) {
                    self::declareEmpty($node);
                    return;
                }
            }
        }
    }

    /** @param Stmt\ClassLike|Stmt\Function_ $node */
    private static function declareEmpty(Stmt $node): void
    {
        foreach ($node instanceof Stmt\ClassLike ? $node->getMethods() : [$node] as $function) {
            if ($function->stmts !== null) {
                $function->stmts = [];
            }
        }
        eval((new Standard())->prettyPrint([$node]));
    }
}
