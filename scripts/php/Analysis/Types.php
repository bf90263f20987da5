<?php

declare(strict_types=1);

namespace Galley\Analysis;

use PhpParser\Node;
use PhpParser\Node\Expr;
use PhpParser\Node\Name;
use PhpParser\Node\Scalar;
use PhpParser\Node\Stmt;

/**
 * Works out an expression's type where declarations settle it. A type is a class or one of PHP's own, such as `int`,
 * and null stands for unknown. Whether a value may be null or false is not tracked.
 */
final class Types
{
    private const OF_NODES = [
        Scalar\String_::class => 'string',
        Scalar\Encapsed::class => 'string',
        Expr\BinaryOp\Concat::class => 'string',
        Expr\Cast\String_::class => 'string',
        Scalar\LNumber::class => 'int',
        Expr\Cast\Int_::class => 'int',
        Scalar\DNumber::class => 'float',
        Expr\Cast\Bool_::class => 'bool',
        Expr\BooleanNot::class => 'bool',
        Expr\BinaryOp\Identical::class => 'bool',
        Expr\BinaryOp\NotIdentical::class => 'bool',
        Expr\Array_::class => 'array',
        Expr\Cast\Array_::class => 'array',
        Expr\Closure::class => \Closure::class,
        Expr\ArrowFunction::class => \Closure::class,
    ];

    private SourceFile $source;
    private Declarations $declarations;

    public function __construct(SourceFile $source, Declarations $declarations)
    {
        $this->source = $source;
        $this->declarations = $declarations;
    }

    /** Whether a value of one type may be given for another under strict_types. Unknown types always may. */
    public static function fits(?string $given, ?string $wanted): bool
    {
        if ($given === null || $wanted === null || $given === $wanted || ($given === 'int' && $wanted === 'float')) {
            return true;
        }
        // An instanceof may have narrowed the given type.
        return is_a($given, $wanted, true) || is_a($wanted, $given, true);
    }

    /** @param \ReflectionType|Node|null $type */
    public static function declared($type): ?string
    {
        if ($type instanceof Node\NullableType) {
            $type = $type->type;
        }
        $name = null;
        if ($type instanceof \ReflectionNamedType) {
            $name = $type->getName();
        } elseif ($type instanceof Name || $type instanceof Node\Identifier) {
            $name = $type->toString();
        }
        return in_array($name, ['mixed', 'object', 'callable', 'iterable', 'self', 'static'], true) ? null : $name;
    }

    public function of(Node $node): ?string
    {
        if ($node instanceof Name) {
            return self::ofName($node);
        }
        if ($node instanceof Expr\New_) {
            return $node->class instanceof Name ? self::ofName($node->class) : null;
        }
        if ($node instanceof Expr\CallLike) {
            $callee = $this->callee($node);
            return $callee ? self::declared($callee->getReturnType()) : null;
        }
        if ($node instanceof Expr\Variable) {
            return $this->ofVariable($node);
        }
        if ($node instanceof Expr\PropertyFetch && $node->name instanceof Node\Identifier) {
            return $this->ofProperty($node->var, "$node->name");
        }
        if ($node instanceof Expr\ArrayDimFetch) {
            $isGlobal = $node->var instanceof Expr\Variable && $node->var->name === 'GLOBALS';
            return $isGlobal && $node->dim instanceof Scalar\String_ && $node->dim->value === 'wpdb' ? 'wpdb' : null;
        }
        return self::OF_NODES[get_class($node)] ?? null;
    }

    public function classOf(Node $node): ?\ReflectionClass
    {
        $type = $this->of($node);
        return $type === null ? null : $this->declarations->findClass($type);
    }

    public function callee(Expr\CallLike $call): ?\ReflectionFunctionAbstract
    {
        if ($call instanceof Expr\FuncCall) {
            return $call->name instanceof Name ? $this->declarations->findFunction("$call->name") : null;
        }
        $class = $this->classOf($call->class ?? $call->var);
        if ($class && $call instanceof Expr\New_) {
            return $class->getConstructor();
        }
        $isKnown = $class && $call->name instanceof Node\Identifier && $class->hasMethod("$call->name");
        return $isKnown ? $class->getMethod("$call->name") : null;
    }

    /** The class whose body the node is in. */
    public static function ownClass(Node $node): ?string
    {
        $class = SourceFile::enclosing($node, Stmt\ClassLike::class);
        return isset($class->namespacedName) ? "$class->namespacedName" : null;
    }

    private static function ofName(Name $name): ?string
    {
        if (! $name->isSpecialClassName()) {
            return "$name";
        }
        if ("$name" !== 'parent') {
            return self::ownClass($name);
        }
        $parent = SourceFile::enclosing($name, Stmt\Class_::class)->extends ?? null;
        return $parent ? "$parent" : null;
    }

    /** Unknown in a method that tests a property with instanceof, which narrows its type. */
    private function ofProperty(Expr $object, string $name): ?string
    {
        foreach ($this->source->find(Expr\Instanceof_::class, SourceFile::enclosing($object, Stmt\ClassMethod::class)) as $test) {
            if ($test->expr instanceof Expr\PropertyFetch) {
                return null;
            }
        }
        $class = $this->classOf($object);
        return $class && $class->hasProperty($name) ? self::declared($class->getProperty($name)->getType()) : null;
    }

    /** A variable has a type if its method binds it once: as a typed parameter, or by one assignment before this use. */
    private function ofVariable(Expr\Variable $variable): ?string
    {
        if ($variable->name === 'this') {
            return self::ownClass($variable);
        }
        if ($variable->name === 'wpdb') {
            return 'wpdb';
        }
        $method = SourceFile::enclosing($variable, Stmt\ClassMethod::class);
        $bindings = [];
        foreach ($method ? $this->source->find(Expr\Variable::class, $method) : [] as $other) {
            if ($other->name === $variable->name && self::mayChangeType($other)) {
                $bindings[] = $other->getAttribute('parent');
            }
        }
        $binding = count($bindings) === 1 ? $bindings[0] : null;
        if ($binding instanceof Node\Param) {
            return $binding->variadic ? 'array' : self::declared($binding->type);
        }
        $isAssignedBefore = $binding instanceof Expr\Assign && $binding->getEndLine() < $variable->getStartLine();
        return $isAssignedBefore ? $this->of($binding->expr) : null;
    }

    private static function mayChangeType(Expr $target): bool
    {
        $parent = $target->getAttribute('parent');
        if ($parent instanceof Expr\ArrayItem) {
            return self::mayChangeType($parent->getAttribute('parent'));
        }
        if ($parent instanceof Stmt\Foreach_) {
            return $parent->expr !== $target;
        }
        if ($parent instanceof Expr\Assign || $parent instanceof Expr\AssignOp || $parent instanceof Expr\AssignRef) {
            return $parent->var === $target;
        }
        return $parent instanceof Node\Param || $parent instanceof Stmt\Catch_ || $parent instanceof Expr\Instanceof_;
    }
}
