<?php

declare(strict_types=1);

namespace Galley\Analysis;

use PhpParser\Node;
use PhpParser\Node\Stmt;

/** Finds imports, private methods and private constants that their file never names. */
final class UnusedCode
{
    public static function check(SourceFile $source): void
    {
        $mentions = self::mentions($source);
        $declared = [];
        foreach ($source->find(Stmt\UseUse::class) as $import) {
            $declared[] = [$import, "{$import->getAlias()}"];
        }
        foreach ($source->find(Stmt\ClassMethod::class) as $method) {
            if ($method->isPrivate() && ! $method->isMagic()) {
                $declared[] = [$method, "$method->name"];
            }
        }
        foreach ($source->find(Node\Const_::class) as $constant) {
            $statement = $constant->getAttribute('parent');
            if ($statement instanceof Stmt\ClassConst && $statement->isPrivate()) {
                $declared[] = [$constant, "$constant->name"];
            }
        }
        foreach ($declared as [$node, $name]) {
            if (! in_array($name, $mentions, true)) {
                $source->report($node, "Nothing uses $name.");
            }
        }
    }

    /** @return string[] Strings count too, since a callable names its method in one. */
    private static function mentions(SourceFile $source): array
    {
        $mentions = [];
        foreach ($source->find(Node::class) as $node) {
            if ($node instanceof Node\Name && $node->hasAttribute('originalName')) {
                $mentions[] = $node->getAttribute('originalName')->getFirst();
            } elseif ($node instanceof Node\Identifier && $node->getAttribute('parent') instanceof Node\Expr) {
                $mentions[] = "$node";
            } elseif ($node instanceof Node\Scalar\String_) {
                $mentions[] = $node->value;
            }
        }
        return $mentions;
    }
}
