import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');

/** A statement, and what is reported of it, or null if it is sound. */
type Case = [statement: string, report: string | null];

const HEAD = `<?php
namespace Galley\\Bridge\\Sample;
final class Subject
{
    public static function run(int $id, \\WP_REST_Request $request, Other $other): string
    {
        global $wpdb;`;

const OTHER = `<?php
namespace Galley\\Bridge\\Sample;
use Galley\\Bridge\\Sample\\Spare;
final class Other
{
    private const SPARE = 1;
    public static function name(string $slug): string { return array_map([self::class, 'hidden'], [$slug])[0]; }
    public function count(): int { return 1; }
    private static function hidden(): void {}
    private static function spare(): void {}
}`;

/** Runs a tool on a plugin that has these statements, and checks that it reports each on its line, and no other. */
function expectReports(cases: Case[], command: (folder: string) => [string, ...string[]]): string {
  const folder = mkdtempSync(join(tmpdir(), 'galley-analysis-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'src/Sample'), { recursive: true });
  writeFileSync(join(folder, 'src/Sample/Subject.php'), [HEAD, ...cases.map(([code]) => code), '}}'].join('\n'));
  writeFileSync(join(folder, 'src/Sample/Other.php'), OTHER);

  const [program, ...args] = command(folder);
  const { status, stdout } = spawnSync(program, args, { cwd: ROOT, encoding: 'utf8' });

  const firstLine = HEAD.split('\n').length + 1;
  const reported = cases.map(([code], index) => [
    code,
    stdout.match(new RegExp(`Subject\\.php:${firstLine + index}\\b.*`))?.[0] ?? null,
  ]);
  expect(reported).toEqual(cases.map(([code, report]) => [code, report && expect.stringContaining(report)]));
  expect(status).toBeGreaterThan(0);
  return stdout;
}

it('reports wrong names, calls and types, and what PHP 7.4 or WordPress 6.1 lacks', () => {
  const output = expectReports(
    [
      ['get_post($id);', null],
      ['get_psot($id);', 'no function get_psot'],
      ['wp_prime_option_caches([]);', 'no function wp_prime_option_caches'],
      ['update_option("a");', 'too few arguments'],
      ['is_wp_error(1, 2);', 'too many arguments'],
      ['echo DAY_IN_SECONDS;', null],
      ['echo DAYS_IN_SECONDS;', 'no constant DAYS_IN_SECONDS'],
      ['new \\WP_Error();', null],
      ['new WP_Error();', 'no class Galley\\Bridge\\Sample\\WP_Error'],
      ['$request->get_route();', null],
      ['$request->get_path();', 'no method WP_REST_Request::get_path()'],
      ['echo $wpdb->postmeta;', null],
      ['echo $wpdb->post_meta;', 'no property wpdb::$post_meta'],
      ['Other::name("$id");', null],
      ['Other::name($id);', 'takes string for $slug, not int'],
      ['strlen($other->count());', 'takes string for $string, not int'],
      ['Other::count();', 'not static'],
      ['Other::hidden();', 'not public'],
      ['echo Other::MISSING;', 'no constant'],
      ["add_action('init', [Other::class, 'missing']);", 'no method'],
      ["if (function_exists('acme_load')) { acme_save(); }", null],
      ['echo $other?->count();', 'PHP 7.4 lacks ?->'],
      ['array_is_list([]);', 'PHP 7.4 lacks array_is_list()'],
      ['return $id;', 'returns int, not the declared string'],
    ],
    (folder) => ['php', 'scripts/php/analyze.php', folder],
  );
  expect(output.match(/(?<=Nothing uses )\w+/g)).toEqual(['Spare', 'SPARE', 'spare']);
});

it('reports variables that are never set or never read', () => {
  expectReports(
    [
      ['echo $id, $wpdb->posts;', null],
      ['echo $typo;', '$typo'],
      ['$spare = 1;', '$spare'],
    ],
    (folder) => ['phpmd', folder, 'text', 'scripts/php/phpmd.xml'],
  );
});

it('refuses an operator in place of an if statement', () => {
  expectReports(
    [
      ['$id && go();', 'in place of &&'],
      ['isset($a[1]) || go();', 'in place of ||'],
      ['$id ? go() : stop();', 'in place of ?'],
      ['$id && $a[] = 1;', 'in place of &&'],
      ['go(function () { $id && go(); });', 'in place of &&'],
      ['if ($id && go()) { stop($id || go()); }', null],
      ['for ($a = 0; $a && go(); $a++) {}', null],
      ['$a = $other->{$id} ?: [$id && go()];', null],
      ['$a = fn (): int => $id ? 1 : 2;', null],
      ['$a = match (true) { $id && go() => 1 };', null],
      ['return $id && go();', null],
    ],
    (folder) => ['phpcs', '--report=emacs', '--sniffs=Galley.Statements.PlainIf', folder],
  );
});
