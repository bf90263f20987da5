<?php

/**
 * Runs a job that php-job.ts left outside the document root. The job's random name is the secret, and is used once.
 */

declare(strict_types=1);

function job_path(string $suffix): string
{
    return dirname(__DIR__) . "/harness/jobs/{$_GET['job']}$suffix";
}

function report_job(array $result): void
{
    $flags = JSON_THROW_ON_ERROR | (isset($result['error']) ? JSON_INVALID_UTF8_SUBSTITUTE : 0);
    file_put_contents(job_path('.result.json'), json_encode($result, $flags));
}

function report_early_end(): void
{
    if (is_file(job_path('.result.json'))) {
        return;
    }
    $error = error_get_last();
    $fatal = $error && $error['type'] & (E_ERROR | E_PARSE | E_COMPILE_ERROR | E_USER_ERROR);
    report_job(['error' => $fatal ? "{$error['message']} in {$error['file']}:{$error['line']}" : 'The code exited.']);
}

/** A warning in the job's own code is a mistake in a test. Those of WordPress and of plugins take their usual course. */
function throw_job_warning(int $level, string $message, string $file, int $line): bool
{
    if (error_reporting() & $level && str_ends_with($file, "eval()'d code")) {
        throw new ErrorException($message, 0, $level, $file, $line);
    }
    return false;
}

function throw_wp_die(string|WP_Error $message): void
{
    throw new RuntimeException('wp_die: ' . (is_wp_error($message) ? $message->get_error_message() : $message));
}

function evaluate_job(string $jobCode, mixed $input): mixed
{
    global $wpdb;

    return eval($jobCode);
}

if (!is_string($_GET['job'] ?? null) || !preg_match('/^[0-9a-f]{32}$/D', $_GET['job']) || !is_file(job_path('.json'))) {
    http_response_code(404);
    exit;
}

// The limits of a shared host are for the product's requests. A test may build or read a large site in one go.
set_time_limit(0);
ini_set('memory_limit', '-1');
register_shutdown_function('report_early_end');

$testJob = json_decode(file_get_contents(job_path('.json')), true, 4096, JSON_THROW_ON_ERROR);
define('WP_DISABLE_FATAL_ERROR_HANDLER', true);
if (isset($testJob['installing'])) {
    define('WP_INSTALLING', true);
}

require __DIR__ . '/wp-load.php';
require_once ABSPATH . 'wp-admin/includes/admin.php';
foreach (['or-throw', 'posts', 'terms', 'attachments', 'images', 'menus'] as $testFunctions) {
    require TEST_SITE_HARNESS . "/content/$testFunctions.php";
}

if (!wp_installing()) {
    wp_set_current_user(1);
}
add_filter('wp_die_handler', fn (): string => 'throw_wp_die');
set_error_handler('throw_job_warning', E_WARNING | E_NOTICE);

try {
    report_job(['value' => evaluate_job($testJob['code'], $testJob['input'] ?? null)]);
} catch (Throwable $error) {
    report_job(['error' => "{$error->getMessage()} in {$error->getFile()}:{$error->getLine()}"]);
}
