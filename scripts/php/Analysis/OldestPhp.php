<?php

declare(strict_types=1);

namespace Galley\Analysis;

use PhpParser\Node;
use PhpParser\Node\Expr;
use PhpParser\Node\Stmt;

/** Finds the commonest things that PHP 7.4 lacks. The tests run on a later PHP, and would not notice them. */
final class OldestPhp
{
    private const SYNTAX = [
        Expr\Match_::class => 'match',
        Expr\NullsafeMethodCall::class => '?->',
        Expr\NullsafePropertyFetch::class => '?->',
        Expr\Throw_::class => 'throw in an expression',
        Node\UnionType::class => 'union types',
        Node\IntersectionType::class => 'intersection types',
        Node\VariadicPlaceholder::class => 'first-class callables',
        Stmt\Enum_::class => 'enums',
    ];

    /** WordPress supplies str_contains(), str_starts_with() and str_ends_with(). */
    private const FUNCTIONS = ['array_is_list', 'fdiv', 'fsync', 'get_debug_type', 'json_validate', 'preg_last_error_msg'];

    public static function check(SourceFile $source): void
    {
        foreach ($source->find(Node::class) as $node) {
            $feature = self::SYNTAX[get_class($node)] ?? self::newerFeature($node);
            if ($feature !== null) {
                $source->report($node, "PHP 7.4 lacks $feature.");
            }
        }
    }

    private static function newerFeature(Node $node): ?string
    {
        if ($node instanceof Node\Arg && $node->name) {
            return 'named arguments';
        }
        if ($node instanceof Node\Param && $node->flags) {
            return 'promoted properties';
        }
        if (($node instanceof Stmt\Property || $node instanceof Stmt\Class_) && $node->isReadonly()) {
            return 'readonly';
        }
        if ($node instanceof Stmt\Catch_ && ! $node->var) {
            return 'catch without a variable';
        }
        if ($node instanceof Expr\ClassConstFetch && "$node->name" === 'class' && ! $node->class instanceof Node\Name) {
            return '::class on an object';
        }
        if ($node instanceof Expr\FuncCall && $node->name instanceof Node\Name && in_array("$node->name", self::FUNCTIONS, true)) {
            return "$node->name()";
        }
        $type = $node->returnType ?? $node->type ?? null;
        $isNamed = $type instanceof Node\Identifier || $type instanceof Node\Name;
        return $isNamed && in_array("$type", ['mixed', 'never', 'static'], true) ? "the type $type" : null;
    }
}
