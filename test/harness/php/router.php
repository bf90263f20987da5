<?php

/**
 * Gives PHP's built-in server the rewrite rule of WordPress's .htaccess: whatever is not a file goes to index.php.
 */

declare(strict_types=1);

if (file_exists($_SERVER['DOCUMENT_ROOT'] . rawurldecode(explode('?', $_SERVER['REQUEST_URI'])[0]))) {
    return false;
}

$_SERVER['SCRIPT_NAME'] = $_SERVER['PHP_SELF'] = '/index.php';
$_SERVER['SCRIPT_FILENAME'] = $_SERVER['DOCUMENT_ROOT'] . '/index.php';
unset($_SERVER['PATH_INFO']);
chdir($_SERVER['DOCUMENT_ROOT']);

require $_SERVER['SCRIPT_FILENAME'];
