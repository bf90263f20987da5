<?php

declare(strict_types=1);

namespace Galley\Analysis;

use PhpParser\Node;
use PhpParser\Node\Expr;
use PhpParser\Node\Identifier;
use PhpParser\Node\Name;
use PhpParser\Node\Scalar\String_;
use PhpParser\Node\Stmt;

/** Checks that whatever a file names exists and is within its reach, and that its calls fit their declarations. */
final class References
{
    private const EXISTENCE_TESTS = ['function_exists', 'class_exists', 'defined'];

    private SourceFile $source;
    private Declarations $declarations;
    private Types $types;
    /** @var string[] The prefixes of the names that the file tests for. */
    private array $optional = [];

    public function __construct(SourceFile $source, Declarations $declarations)
    {
        $this->source = $source;
        $this->declarations = $declarations;
        $this->types = new Types($source, $declarations);
        foreach ($source->find(Expr\FuncCall::class) as $call) {
            $tested = $call->args[0]->value ?? null;
            if ($call->name instanceof Name && in_array("$call->name", self::EXISTENCE_TESTS, true)) {
                $this->optional[] = self::prefixOf($tested instanceof String_ ? $tested->value : (string) ($tested->class ?? ''));
            }
        }
    }

    public function check(): void
    {
        foreach ($this->source->find(Node::class) as $node) {
            if ($node instanceof Stmt\ClassLike) {
                $this->checkDeclaration($node);
            } elseif ($node instanceof Name) {
                $this->checkName($node);
            } elseif ($node instanceof Expr\CallLike) {
                $this->checkMember($node);
                $this->checkArguments($node);
            } elseif ($node instanceof Expr\Array_) {
                $this->checkCallable($node);
            } elseif ($node instanceof Stmt\Return_) {
                $this->checkReturn($node);
            } else {
                $this->checkMember($node);
            }
        }
    }

    /**
     * A file that tests for `acme_save` may call all of that plugin's `acme_` functions. A name that starts with `wp_`
     * or is the bridge's own counts only for itself.
     */
    private static function prefixOf(string $name): string
    {
        $name = ltrim($name, '\\');
        $prefix = strtolower(preg_split('/[_\\\\]/', $name)[0]);
        if ($prefix === 'wp') {
            // WordPress's own names must each be tested for. WP-CLI's share the namespace WP_CLI.
            return explode('\\', $name)[0];
        }
        return $prefix === 'galley' ? $name : $prefix;
    }

    /** Loading a class also makes PHP compare it with its parent and its interfaces. */
    private function checkDeclaration(Stmt\ClassLike $class): void
    {
        if ($class->name && ! $this->declarations->findClass("$class->namespacedName")) {
            $this->source->report($class, "The autoloader does not find $class->namespacedName.");
        }
    }

    private function checkName(Name $name): void
    {
        $parent = $name->getAttribute('parent');
        if ($parent instanceof Stmt\Namespace_ || $parent instanceof Stmt\UseUse || $name->isSpecialClassName()) {
            return;
        }
        if ($parent instanceof Expr\FuncCall) {
            [$kind, $exists] = ['function', $this->declarations->findFunction("$name")];
        } elseif ($parent instanceof Expr\ConstFetch) {
            [$kind, $exists] = ['constant', $this->declarations->hasConstant("$name")];
        } else {
            [$kind, $exists] = ['class', $this->declarations->findClass("$name")];
        }
        if (! $exists && ! in_array(self::prefixOf("$name"), $this->optional, true)) {
            $this->source->report($name, "There is no $kind $name.");
        }
    }

    private function checkMember(Node $node): void
    {
        $owner = $node->class ?? $node->var ?? null;
        $class = $owner && ($node->name ?? null) instanceof Identifier ? $this->types->classOf($owner) : null;
        if (! $class) {
            return;
        }
        $name = "$node->name";
        if ($node instanceof Expr\CallLike) {
            $this->checkMethod($node, $class, $name);
        } elseif ($node instanceof Expr\ClassConstFetch) {
            if ($name !== 'class') {
                $this->checkAccess($node, $class->getReflectionConstant($name) ?: null, "constant $class->name::$name");
            }
        } elseif (! $class->hasMethod('__get') && $class->name !== \stdClass::class) {
            $property = $class->hasProperty($name) ? $class->getProperty($name) : null;
            $this->checkAccess($node, $property, "property $class->name::\$$name");
        } elseif ($class->name === 'wpdb' && ! $class->hasProperty($name)) {
            $this->source->report($node, "There is no property wpdb::\$$name.");
        }
    }

    private function checkMethod(Node $node, \ReflectionClass $class, string $name): void
    {
        $method = $class->hasMethod($name) ? $class->getMethod($name) : null;
        if (! $method && $class->hasMethod('__call')) {
            return;
        }
        $this->checkAccess($node, $method, "method $class->name::$name()");
        if ($method && ! $method->isStatic() && $node instanceof Expr\StaticCall) {
            $caller = SourceFile::enclosing($node, Stmt\ClassMethod::class);
            if (! $caller || $caller->isStatic() || ! is_a((string) Types::ownClass($node), $class->name, true)) {
                $this->source->report($node, "The method $class->name::$name() is not static.");
            }
        }
    }

    /** @param \ReflectionMethod|\ReflectionProperty|\ReflectionClassConstant|null $member */
    private function checkAccess(Node $node, ?object $member, string $description): void
    {
        if (! $member) {
            $this->source->report($node, "There is no $description.");
            return;
        }
        $from = (string) Types::ownClass($node);
        $isRelative = is_a($from, $member->class, true) || is_a($member->class, $from, true);
        if (($member->isPrivate() && $from !== $member->class) || ($member->isProtected() && ! $isRelative)) {
            $this->source->report($node, "The $description is not public.");
        }
    }

    /** `[Name::class, 'method']` and `[$object, 'method']`. */
    private function checkCallable(Expr\Array_ $array): void
    {
        if (count($array->items) !== 2 || ! isset($array->items[0], $array->items[1]) || $array->items[0]->key) {
            return;
        }
        $owner = $array->items[0]->value;
        $method = $array->items[1]->value;
        if ($owner instanceof Expr\ClassConstFetch && "$owner->name" === 'class') {
            $owner = $owner->class;
        }
        $class = $this->types->classOf($owner);
        if ($class && $method instanceof String_) {
            $this->checkMethod($array, $class, $method->value);
        }
    }

    private function checkArguments(Expr\CallLike $call): void
    {
        $callee = $this->types->callee($call);
        if (! $callee || $call->isFirstClassCallable()) {
            return;
        }
        $parameters = $callee->getParameters();
        foreach ($call->args as $position => $argument) {
            if ($argument->unpack) {
                return;
            }
            $given = $this->types->of($argument->value);
            $wanted = isset($parameters[$position]) ? Types::declared($parameters[$position]->getType()) : null;
            if (! Types::fits($given, $wanted)) {
                $this->source->report($argument, "$callee->name() takes $wanted for \${$parameters[$position]->name}, not $given.");
            }
        }
        $count = count($call->args);
        if ($count < $callee->getNumberOfRequiredParameters()) {
            $this->source->report($call, "$callee->name() gets too few arguments.");
        } elseif ($count > count($parameters) && ! $callee->isVariadic()) {
            $this->source->report($call, "$callee->name() gets too many arguments.");
        }
    }

    private function checkReturn(Stmt\Return_ $return): void
    {
        $function = SourceFile::enclosing($return, Node\FunctionLike::class);
        $wanted = $function ? Types::declared($function->getReturnType()) : null;
        $given = $return->expr ? $this->types->of($return->expr) : null;
        if (! Types::fits($given, $wanted)) {
            $this->source->report($return, "This returns $given, not the declared $wanted.");
        }
    }
}
