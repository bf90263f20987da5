<?php

declare(strict_types=1);

namespace Galley\Sniffs\Statements;

use PHP_CodeSniffer\Files\File;
use PHP_CodeSniffer\Sniffs\Sniff;
use PHP_CodeSniffer\Util\Tokens;

/** Refuses a statement that uses `&&`, `||` or `?:` only to decide what runs. */
final class PlainIfSniff implements Sniff
{
    private const BEFORE_STATEMENT = [T_SEMICOLON, T_OPEN_TAG, T_OPEN_CURLY_BRACKET, T_CLOSE_CURLY_BRACKET, T_COLON];
    private const USES_VALUE = [
        T_RETURN, T_THROW, T_ECHO, T_PRINT, T_YIELD, T_CASE, T_FN_ARROW,
        T_OPEN_PARENTHESIS, T_OPEN_SHORT_ARRAY, T_OPEN_SQUARE_BRACKET,
    ];

    public function register(): array
    {
        return [T_BOOLEAN_AND, T_BOOLEAN_OR, T_LOGICAL_AND, T_LOGICAL_OR, T_INLINE_THEN];
    }

    public function process(File $file, $operator): void
    {
        if (self::startsUnusedExpression($file, $operator)) {
            $file->addError('Use an if statement in place of %s.', $operator, 'Found', [$file->getTokens()[$operator]['content']]);
        }
    }

    /** Walks back to the statement's start, over whole brackets, looking for anything that takes the value. */
    private static function startsUnusedExpression(File $file, int $operator): bool
    {
        $tokens = $file->getTokens();
        if (end($tokens[$operator]['conditions']) === T_MATCH) {
            return false;
        }
        for ($at = $operator - 1; $at > 0; $at--) {
            $token = $tokens[$at];
            // The braces of `$row->{$column}` end no block.
            if ($token['code'] === T_CLOSE_CURLY_BRACKET && ! isset($token['scope_opener'])) {
                $at = $token['bracket_opener'];
                continue;
            }
            if (in_array($token['code'], self::BEFORE_STATEMENT, true)) {
                break;
            }
            if (in_array($token['code'], self::USES_VALUE, true) || isset(Tokens::$assignmentTokens[$token['code']])) {
                return false;
            }
            if (in_array($token['code'], [T_CLOSE_PARENTHESIS, T_CLOSE_SHORT_ARRAY, T_CLOSE_SQUARE_BRACKET], true)) {
                $at = $token['parenthesis_opener'] ?? $token['bracket_opener'];
            }
        }
        // The head of a `for` has semicolons too, and its parts are not statements.
        $for = $file->findPrevious(T_FOR, $operator);
        if ($for !== false && $operator < $tokens[$for]['parenthesis_closer']) {
            return false;
        }
        // WordPress's customary first line, which keeps a file from being run directly.
        return trim($file->getTokensAsString($at + 1, $operator - $at - 1)) !== "defined('ABSPATH')";
    }
}
