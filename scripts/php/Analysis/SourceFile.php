<?php

declare(strict_types=1);

namespace Galley\Analysis;

use PhpParser\Node;
use PhpParser\NodeFinder;
use PhpParser\NodeTraverser;
use PhpParser\NodeVisitor\NameResolver;
use PhpParser\NodeVisitor\ParentConnectingVisitor;
use PhpParser\ParserFactory;

/** A parsed file, with its names resolved, and the problems found in it. */
final class SourceFile
{
    public string $path;
    /** @var Node[] */
    private array $nodes;
    /** @var string[] */
    private array $problems = [];

    public function __construct(string $path)
    {
        $this->path = $path;
        $traverser = new NodeTraverser();
        $traverser->addVisitor(new NameResolver(null, ['preserveOriginalNames' => true]));
        $traverser->addVisitor(new ParentConnectingVisitor());
        $parser = (new ParserFactory())->create(ParserFactory::ONLY_PHP7);
        try {
            $this->nodes = $traverser->traverse($parser->parse(file_get_contents($path)));
        } catch (\PhpParser\Error $error) {
            throw new \RuntimeException("$path: {$error->getMessage()}");
        }
    }

    /** @return string[] */
    public static function pathsIn(string $folder): array
    {
        $files = new \RecursiveIteratorIterator(new \RecursiveDirectoryIterator($folder));
        $paths = preg_grep('/\.php$/', array_keys(iterator_to_array($files)));
        sort($paths);
        return $paths;
    }

    /** The nearest node of this class around a node. */
    public static function enclosing(Node $node, string $class): ?Node
    {
        do {
            $node = $node->getAttribute('parent');
        } while ($node && ! $node instanceof $class);
        return $node;
    }

    /** @return Node[] */
    public function find(string $class, ?Node $within = null): array
    {
        return (new NodeFinder())->findInstanceOf($within ?? $this->nodes, $class);
    }

    public function report(Node $node, string $message): void
    {
        $this->problems[] = "$this->path:{$node->getStartLine()}: $message";
    }

    /** @return string[] */
    public function problems(): array
    {
        $problems = array_unique($this->problems);
        sort($problems, SORT_NATURAL);
        return $problems;
    }
}
