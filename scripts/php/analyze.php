<?php

/** Checks the names, calls and syntax in a plugin's folder against PHP 7.4 and the WordPress that Debian installs. */

declare(strict_types=1);

namespace Galley\Analysis;

require 'PhpParser/autoload.php';
foreach (glob(__DIR__ . '/Analysis/*.php') as $file) {
    require $file;
}

ini_set('memory_limit', '1G');
// Some of WordPress's declarations are deprecated in the PHP that runs this.
error_reporting(E_ALL & ~E_DEPRECATED);

$folder = $argv[1] ?? 'apps/bridge/plugin';
$declarations = new Declarations('/usr/share/wordpress', "$folder/src");
$paths = SourceFile::pathsIn($folder);
$count = 0;
foreach ($paths as $path) {
    $source = new SourceFile($path);
    (new References($source, $declarations))->check();
    OldestPhp::check($source);
    UnusedCode::check($source);
    foreach ($source->problems() as $problem) {
        echo "$problem\n";
        $count++;
    }
}
printf("Analyzed %d PHP files. Problems: %d.\n", count($paths), $count);
exit($paths && $count === 0 ? 0 : 1);
