<?php

/**
 * Gives PHP's built-in server the rewrite rule of WordPress's .htaccess: whatever is not a file goes to index.php.
 */

declare(strict_types=1);

if (file_exists($_SERVER['DOCUMENT_ROOT'] . rawurldecode(explode('?', $_SERVER['REQUEST_URI'])[0]))) {
    return false;
}

// The sites of a network have folders in their addresses, and share the scripts.
$_SERVER['SCRIPT_NAME'] = preg_match('#^/\w+/run-job\.php#', $_SERVER['REQUEST_URI']) ? '/run-job.php' : '/index.php';
$_SERVER['PHP_SELF'] = $_SERVER['SCRIPT_NAME'];
$_SERVER['SCRIPT_FILENAME'] = $_SERVER['DOCUMENT_ROOT'] . $_SERVER['SCRIPT_NAME'];
unset($_SERVER['PATH_INFO']);
chdir($_SERVER['DOCUMENT_ROOT']);

require $_SERVER['SCRIPT_FILENAME'];
